"""A result can be pickled, however its work was run."""

import pickle

import pytest

import latticenmf_exact as lx


@pytest.mark.parametrize("call", [lx.nonnegative_rank, lx.uniqueness])
@pytest.mark.parametrize("a", ["1 2; 3 4", "1 sqrt(2); 3 4"])
@pytest.mark.parametrize("options", [{"jobs": 2}, {"progress": lambda stage, done, total: None}])
def test_workers_and_listeners_are_left_behind(call, a, options):
    result = call(a, **options)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
