import io
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest

from flowshop import InputError, read_instance

FRAME = pd.DataFrame({"id": ["a", "b"], "p1": [1, 2], "p2": [3, 4]})
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40)


def zipped(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return stream.getvalue()


def array_file():
    stream = io.BytesIO()
    np.save(stream, np.ones((2, 2)))
    return stream.getvalue()


FILES = {
    r"old format \(xls\)": COMPOUND_FILE + "Workbook".encode("utf-16-le"),
    "an encrypted": COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"),
    "OpenDocument": zipped("mimetype", "content.xml"),
    "xlsb": zipped("[Content_Types].xml", "xl/workbook.bin"),
    "zip archive": zipped("jobs.csv"),
    "Parquet": b"PAR1\x15\x04" + bytes(20) + b"PAR1",
    "pickle": pickle.dumps(FRAME),
    "NumPy": array_file(),
    "web page": FRAME.to_html(),
    "2003": '<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
}


@pytest.mark.parametrize("kind", FILES)
def test_the_kind_of_file_is_named(saved, kind):
    with pytest.raises(InputError, match=f"{kind}.*which is not read; "):
        read_instance(saved(FILES[kind]))


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "lines"])
def test_pandas_json_is_named(saved, orient):
    text = FRAME.to_json(orient=orient.replace("lines", "records"), lines=orient == "lines")
    with pytest.raises(InputError, match="as pandas' to_json writes it"):
        read_instance(saved(text))
