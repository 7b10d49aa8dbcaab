"""Error statistics, and the Souza and Lins regression."""

from dataclasses import dataclass

import numpy as np

from planner.propagation.scene import Floats


@dataclass(frozen=True)
class Errors:
    """Of predicted less measured loss. The RMSE is the root sum of squares of the other two."""

    mean_db: float
    deviation_db: float
    rmse_db: float

    @staticmethod
    def of(errors_db: Floats) -> "Errors":
        return Errors(float(errors_db.mean()), float(errors_db.std()), float(np.sqrt(np.square(errors_db).mean())))


@dataclass(frozen=True)
class Regression:
    terms: tuple[str, ...]
    coefficients: tuple[float, ...]  # The constant, then one a term.
    r_squared: float

    def text(self) -> str:
        terms = (
            f"{'−' if b < 0 else '+'} {abs(b):.4g} {term}"
            for b, term in zip(self.coefficients[1:], self.terms, strict=True)
        )
        return f"{self.coefficients[0]:.4g} {' '.join(terms)}, R² = {self.r_squared:.3f}"


def regressions(
    distance_m: Floats, loss_db: Floats, humidity: Floats | None, temperature_c: Floats | None
) -> tuple[Regression, ...]:
    """Ordinary least squares with one more term each time, as in their table IX. A term needs values that vary."""
    columns = {"log d": np.log10(np.maximum(distance_m, 1)), "d": distance_m}
    for term, values in (("log RH", humidity), ("log T", temperature_c)):
        if values is not None and values.min() > 0:
            columns[term] = np.log10(values)
    terms, found = [term for term, values in columns.items() if np.ptp(values) > 0], []
    for count in range(1, min(len(terms), len(loss_db) - 2) + 1):
        design = np.column_stack([np.ones(len(loss_db)), *(columns[term] for term in terms[:count])])
        coefficients = np.linalg.lstsq(design, loss_db)[0]
        r_squared = 1 - (design @ coefficients - loss_db).var() / max(loss_db.var(), 1e-12)
        found.append(Regression(tuple(terms[:count]), tuple(coefficients.tolist()), float(r_squared)))
    return tuple(found)
