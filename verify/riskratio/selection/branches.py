"""The names of the branches. A branch is some reductions and then a terminal branch, joined by "+"."""

PAPER_BRANCHES = (
    *("end-rankdef", "end-realizable", "rankdef", "realizable"),
    *("end-nograd", "end-subspace", "end-span", "end-swap", "end-axis-anchor", "end-axis"),
    *("circuit", "coupled-2plane", "coupled-3plane", "split-triangle", "split-pair", "sixaxis"),
    *("b6-flat42", "b6-flat43", "b6-flat44", "b6-extra-flat", "b6-blocks", "shared-flat", "shared-star"),
    *("rect-flat", "rect-interp", "rect-cone-plane", "rect-cone-cross"),
    *("b7-book", "b7-detached", "b7-mixed-cross", "b7-mixed", "b8-axis"),
    *("block-none", "block-partial", "block-full"),
)
TERMINAL_BRANCHES = (
    *PAPER_BRANCHES,
    *("upper-span", "upper-axes", "thirds-span", "thirds-fitted", "thirds-graph", "thirds-grid"),
    *("cheapest-basis", "vertex", "proposed", "cut-short"),
)
REDUCTIONS = ("anchor", "rank3", "split-cross", "quotient", "long-circuit", "cheapest")
