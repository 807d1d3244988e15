import numpy as np

from estimators.stock.catch_equation import f_from_survivors


def test_f_is_recovered_over_many_orders_of_magnitude():
    f, m = (each.ravel() for each in np.meshgrid([0, 1e-9, 1e-3, 0.3, 3, 30], [1e-9, 0.2, 5]))
    for time in (0.05, 1, 8):
        catch = f / (f + m) * -np.expm1(-(f + m) * time)
        np.testing.assert_allclose(f_from_survivors(catch, np.exp(-(f + m) * time), m, time), f, rtol=1e-9)
