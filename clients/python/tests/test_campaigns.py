import os
import re
import shutil
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from ecosweep import EcosweepError, read_results, run_campaign

LOGISTIC = "parameter K = 1\ndensity N = 0.1\ndN/dt = N * (1 - N / K)\nmeasure size = N"


def test_a_design_comes_back_with_its_types_its_labels_and_every_bit_of_its_numbers(tmp_path):
    draws = np.random.default_rng(1)
    design = pd.DataFrame({
        "x": [*draws.random(594) * 10 ** draws.uniform(-300, 300, 594), 0.1, 1 / 3, 5e-324, sys.float_info.max, -1, 1e15],
        "label": ["T", "NA", "01", "=1+1", 'a, "b"; $(c)', "café"] * 100,
        "code": ["1.10", "2.0"] * 300,
        "word": ["TRUE", "FALSE"] * 300,
        "wet": pd.array([True, False, None] * 200),
        "plot": [1, 2, 3] * 200,
    })

    out = run_campaign("parameter x = 0\nmeasure same = x", design, out=tmp_path / "-a b;$HOME")

    pd.testing.assert_frame_equal(out.runs[design.columns], design, check_exact=True)
    assert out.runs["same"].tolist() == design["x"].tolist()


@pytest.mark.parametrize("members", [["wren", "tit"], ["NA", "01"], ["0.5", "1.5"], ["#1", "total"]])
def test_matrices_and_vectors_go_to_their_members_by_name(tmp_path, members):
    model = """set species: i, j
        parameter A[i, j]
        parameter r[i]
        density N[i] = 1
        dN[i]/dt = N[i] * (r[i] - sum(j, A[i, j] * N[j]))"""
    competition = pd.DataFrame([[1, 1 / 3], [0.2, 1]], members, members)
    growth = pd.Series([1, 2], members)

    out = run_campaign(model, parameters={"A": competition.iloc[:, ::-1], "r": growth.iloc[::-1]}, out=tmp_path)

    assert out.states.set_index("species")["value"][members].tolist() == pytest.approx(np.linalg.solve(competition, [1, 2]))


def test_a_design_can_hold_a_matrix_in_each_row_and_an_array_can_have_three_indices(tmp_path):
    model = "set s: i, j, k\nparameter A[i, j]\nparameter B[i, j, k]\nmeasure a = A[1, 2]\nmeasure b = B[1, 2, 1]"
    design = [{"web": "one", "A": np.array([[1, 3], [2, 4]])}, {"web": "two", "A": [[0, 0.25], [1, 3]]}]

    out = run_campaign(model, design, {"B": np.arange(8).reshape(2, 2, 2)}, out=tmp_path)

    assert out.runs[["a", "b"]].to_numpy().tolist() == [[3, 2], [0.25, 2]]


def test_other_keys_reach_the_campaign_which_runs_by_itself_too(tmp_path):
    path = tmp_path / "sum.model"
    path.write_text("parameter a = 0\nparameter b = 0\nparameter w = 1\nmeasure y = a + w * b")
    unit = {"uniform": (0, 1)}
    sample = {"count": 256, "sensitivity": True, "parameters": {"a": unit, "b": unit}}

    out = run_campaign(path, factors={"w": np.array([1, 2])}, sample=sample, seed=3, out=tmp_path / "first")
    again = run_campaign(campaign=tmp_path / "first/campaign/campaign.toml", out=tmp_path / "second")

    assert out.sensitivity["total"].tolist() == pytest.approx([0.5, 0.5, 0.2, 0.8], abs=0.02)
    pd.testing.assert_frame_equal(again.runs, out.runs, check_exact=True)


@pytest.mark.parametrize("arguments, message", [
    ({"model": LOGISTIC, "parameters": {"KK": 2}}, "Unknown parameter 'KK'"),
    ({"model": "density N = 1\ndN/dt = N *"}, "model.model:2"),
    ({"model": LOGISTIC, "design": {"K": [1, None]}}, "Row 1"),
    ({"campaign": "predator-prey", "replicates": 2}, "whole design"),
])
def test_mistakes_are_errors(tmp_path, arguments, message):
    with pytest.raises(EcosweepError, match=message):
        run_campaign(**arguments, out=tmp_path)


def test_failed_runs_are_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="1 of the runs"):
        out = run_campaign("parameter a = 1\nvariable x = 1\ndx/dt = log(a) - x", {"a": [1, -1]}, out=tmp_path)

    assert out.runs["status"].tolist() == ["equilibrium", "failed"]


def test_a_larger_design_computes_only_what_is_new_and_an_edited_file_is_never_replaced(tmp_path):
    first = run_campaign(LOGISTIC, {"K": [1, 2]}, out=tmp_path)
    second = run_campaign(LOGISTIC, {"K": [1, 2, 3]}, out=tmp_path)
    (tmp_path / "campaign/model.model").write_text(f"{LOGISTIC}\n# mine")

    pd.testing.assert_frame_equal(second.timings[:2], first.timings, check_exact=True)
    assert second.runs["size"].tolist() == pytest.approx([1, 2, 3])
    with pytest.raises(EcosweepError, match="edited"):
        run_campaign(LOGISTIC, {"K": [1, 2, 3]}, out=tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="It needs signals.")
def test_an_interrupt_stores_what_is_done_and_the_same_call_goes_on(tmp_path):
    model = "parameter n = 1\nvariable x = 0.3\nrandom luck ~ normal(0, 1e-9 * n)\nnext x = 3.9 * x * (1 - x) + luck"
    script = f"""import ecosweep, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
ecosweep.run_campaign({model!r}, {{"n": range(1, 401)}}, {{"end_time": 8e5}}, out={str(tmp_path)!r}, workers=1)"""
    command = [sys.executable, "-c", script]

    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as python:
        next(line for line in python.stderr if re.search(r"[1-9][0-9]*/400", line))
        os.killpg(python.pid, signal.SIGINT)
        assert "KeyboardInterrupt" in python.stderr.read()
    with pytest.warns(UserWarning, match="partial"):
        partial = read_results(tmp_path)
    subprocess.run(command, check=True)

    whole = read_results(tmp_path)
    assert 0 < len(partial.runs) < len(whole.runs) == 400
    assert partial.timings["seconds"].isin(whole.timings["seconds"]).all()


def test_a_folder_is_read_without_the_types_of_its_columns_and_from_its_journal_alone(tmp_path):
    out = run_campaign(LOGISTIC, {"K": [1.5, 2], "site": ["01", "02"], "kind": ["T", "F"]}, out=tmp_path / "whole")
    provenance = out.folder / "provenance.json"
    provenance.write_text(provenance.read_text().replace('"columns"', '"other"'))
    shutil.copy(out.folder / "campaign.db", tmp_path)

    pd.testing.assert_frame_equal(read_results(out.folder).runs, out.runs, check_dtype=False)
    pd.testing.assert_frame_equal(read_results(tmp_path).runs, out.runs)
