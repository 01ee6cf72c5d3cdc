"""The files of one instance and the options for them, as a user gave them or as a remedy changes them."""

from dataclasses import dataclass, field, replace

from flowshop._util.files import FilePath, read_bytes
from flowshop.errors import InputError
from flowshop.formats.doubts import Remedy
from flowshop.formats.options import Options
from flowshop.model.relation import Relation


@dataclass(frozen=True)
class InputFiles:
    """A file of jobs, a graph whose edges mean `relation`, or both."""

    jobs: FilePath | None
    graph: FilePath | None
    relation: Relation
    options: Options
    # Each file is fetched once, since a pipe cannot be read again. The copies of `under` share this.
    _contents: dict[FilePath, bytes] = field(default_factory=dict)

    def content(self, path: FilePath) -> bytes:
        """The unpacked bytes of one of the files."""
        if path not in self._contents:
            self._contents[path] = read_bytes(path)
        return self._contents[path]

    def under(self, remedy: Remedy) -> "InputFiles | None":
        """The files as the remedy would have them given, or None if that changes nothing or cannot be."""
        changed = replace(self, options=self.options.updated(remedy.options))
        if remedy.role is None:
            return None if changed.options == self.options else changed
        if remedy.role == "graph" and self.graph is None:
            return replace(changed, jobs=None, graph=self.jobs)
        if remedy.role == "jobs" and self.jobs is None:
            return replace(changed, jobs=self.graph, graph=None)
        return None


def input_files(
    path: FilePath | None, conflicts: FilePath | None, agreements: FilePath | None, options: Options
) -> InputFiles:
    """The first arguments of `read_instance`, which must name jobs, one graph, or both."""
    if conflicts is not None and agreements is not None:
        raise InputError("give --conflicts or --agreements, not both")
    graph = agreements if conflicts is None else conflicts
    if path is None and graph is None:
        raise InputError("give an instance, --conflicts GRAPH or --agreements GRAPH")
    if path == graph == "-":
        raise InputError("only one file can come from standard input")
    return InputFiles(path, graph, Relation.CONFLICTS if agreements is None else Relation.AGREEMENTS, options)
