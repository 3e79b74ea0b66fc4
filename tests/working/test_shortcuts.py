"""The quick ways through the engine give what the plain ways do."""

import math
import operator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from experiments_app import properties
from experiments_app.working import Quantity


@pytest.mark.parametrize("sign", [operator.add, operator.sub, operator.mul, operator.truediv])
@given(a=st.floats(), b=st.floats())
@example(a=1.0, b=0.0)
@example(a=1e308, b=1e-308)
@example(a=1e308, b=1e308)
def test_a_single_value_is_worked_as_numpy_works_a_list(sign, a, b):
    single = sign(Quantity("a", "", a), Quantity("b", "", b)).value
    (listed,) = sign(Quantity("a", "", np.array([a])), Quantity("b", "", np.array([b]))).value
    assert single == listed or (math.isnan(single) and math.isnan(listed))


def test_threads_that_share_a_fluid_each_get_their_own_state():
    temperatures = [10.0123 + n / 3 for n in range(400)]
    with ThreadPoolExecutor(8) as threads:
        found = list(threads.map(properties.saturation_at_temperature, temperatures))
    assert [state.liquid.T for state in found] == pytest.approx(temperatures)
    assert all(state.liquid.rho > 100 * state.vapour.rho for state in found)
