import estimators as est


def test_no_message_prints_a_p_of_zero():
    fit = est.catch_curve(range(6), [90_001, 2003, 30_007, 401, 9001, 3], first_age=0)
    assert "(p < 0.001)" in next(each.message for each in fit.warnings if each.code == "lack_of_fit")
