from flowshop.studies.claims import printed_search


def test_the_printed_search_succeeds_on_easy_cases_and_fails_on_odd_cycles():
    runs = {run.name: run for run in printed_search.run_on_all_cases()}
    assert (runs["same-4-path"].after, runs["same-4-path"].fault) == (0, None)
    shown = printed_search.clearest_failure(list(runs.values()))
    assert (shown.walk, shown.before, shown.fewest) == ([0, 1, 2, 3, 4, 2, 1, 10], 1, 1)
