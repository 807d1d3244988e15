"""Uncertainty from leaving out whole clusters of rows, such as tows."""

import numpy as np

from estimators.result import Floats, Indices


def one_step_shifts(jacobian: Floats, score: Floats, information: Floats, cluster: Indices, clusters: int) -> Floats:
    """How the parameters move when each cluster is left out, by one Newton step from the full fit.

    Row i has linear predictor η with gradient `jacobian[i]`, and adds `score[i]` to dℓ/dη and
    `information[i]` to -d²ℓ/dη². The shifts are NaN if some cluster alone determines a parameter.
    """
    size = jacobian.shape[1]
    scores, informations = np.zeros((clusters, size)), np.zeros((clusters, size, size))
    np.add.at(scores, cluster, jacobian * score[:, None])
    np.add.at(informations, cluster, np.einsum("n,np,nq->npq", information, jacobian, jacobian))
    total = informations.sum(axis=0)
    remaining = total - informations
    if not np.all(np.linalg.det(remaining) > 1e-10 * np.linalg.det(total)):
        return np.full((clusters, size), np.nan)
    return -np.linalg.solve(remaining, scores[..., None])[..., 0].astype(float)


def jackknife(shifts: Floats) -> tuple[Floats, Floats]:
    """Each parameter's standard error and its degrees of freedom, from a row of shifts per cluster left out.

    When a few large clusters make up most of the variance, it is less well known than their number suggests.
    The degrees of freedom are Satterthwaite's, 2·variance²/Var(variance), and at most clusters - 1.
    """
    clusters = len(shifts)
    squares = (shifts - shifts.mean(axis=0)) ** 2
    total = squares.sum(axis=0)
    df = np.fmin(2 * total**2 / (clusters * squares.var(axis=0)), clusters - 1)
    return np.sqrt((clusters - 1) / clusters * total), df


def jackknife_covariance(shifts: Floats) -> Floats:
    centred = shifts - shifts.mean(axis=0)
    return np.asarray((1 - 1 / len(shifts)) * centred.T @ centred)
