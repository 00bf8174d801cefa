"""The experiment of H. Nabli's "Formal-simplex algorithm in linear programming", and the figures that it reports."""

DS = "dual:dantzig"
FSSE = "formal:steepest-edge"
SHORT_NAMES = {DS: "DS", FSSE: "FSSE"}
DRAWS = 10
SIZES = ((50, 75), (100, 150), (150, 225), (200, 300), (300, 450), (400, 600))

# Tables 1 and 2: DS and FSSE at each size. The times are from Matlab 2015.
PUBLISHED: dict[str, dict[tuple[int, int], tuple[float, float]]] = {
    "iterations": dict(
        zip(SIZES, [(113, 71), (416, 191), (787, 276), (1365, 428), (3151, 727), (5849, 1334)], strict=True)
    ),
    "seconds": dict(
        zip(
            SIZES, [(0.08, 0.02), (0.47, 0.13), (2.15, 0.48), (5.65, 1.55), (35.68, 9.96), (130.86, 36.24)], strict=True
        )
    ),
}
