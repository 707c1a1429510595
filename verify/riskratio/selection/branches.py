"""The names of the branches. A branch is some reductions and then a terminal branch, joined by "+".

B is a positively spanning set of gradients: inclusion-minimal for `endpoint`, and the lexicographically first
of minimum size for `three-four` and `four-five`. To *complete* circuits is to keep their rows, and
interpolate a basis of the quotient by their span. An *exact* selection has the ratio 1.

Reductions:

  anchor
      A row is fitted already. The proof goes on in the quotient by it.
  rank3
      `four-five` on features of rank 3 runs `endpoint`.
  split-cross
      A gradient outside the plane and the line turns a split B into a coupled one.
  quotient
      `upper-half` keeps a circuit.
  long-circuit
      `two-thirds` keeps circuits of rank 3 or more.
  cheapest
      `anchors` fits one or more cheapest rows.

Terminal branches:

  rankdef, end-rankdef
      Twice the rank is within the budget. Selection: exact: ratio 1.
  realizable, end-realizable
      L* = 0. Selection: d independent rows.
  end-nograd, end-subspace
      The gradients span nothing, or a proper subspace. Selection: exact, with fitted rows.
  end-span, circuit, upper-span
      B is within the budget. Selection: exact.
  end-swap
      B is d pairs, and a gradient is off their lines. Selection: exact, by `lem:rig`.
  end-axis-anchor
      The gradients lie on d lines, and a row is fitted. Selection: exact: that row replaces a pair.
  end-axis, sixaxis, b8-axis, upper-axes
      The features lie on d lines. Selection: complete the heaviest pairs.
  coupled-2plane, coupled-3plane
      B is two triangles that share a row. Selection: complete the heaviest triangle.
  split-triangle, split-pair
      B is a triangle and a pair. Selection: complete the one with the better bound.
  b6-flat42, b6-flat43, b6-flat44
      B is two circuits of these sizes. Selection: complete a circuit of 4.
  b6-extra-flat, shared-flat, rect-flat
      B is two triangles, and 4 gradients form a circuit. Selection: complete that circuit.
  b6-blocks
      B is two triangles, with no cross. Selection: complete the heavier.
  shared-star
      All crosses share a row of B. Selection: complete a cross's triangle (`lem:star`).
  rect-interp
      Two disjoint crosses, and a cheap corner. Selection: interpolate the four side rows.
  rect-cone-plane, rect-cone-cross
      The corner is dear; its peak is in a plane of B, or a cross. Selection: `lem:signcone`.
  b7-book, b7-mixed, b7-detached
      B has 7 rows and 3, 2 or 1 triangles. Selection: complete a triangle.
  b7-mixed-cross
      B has 7 rows, 2 triangles and a cross. Selection: complete the cross's triangle.
  block-none, block-partial, block-full
      No, some or all blocks keep their circuit. Selection: complete those of largest r_j R_j.
  thirds-span
      Long circuits span everything. Selection: exact.
  thirds-fitted
      N >= 2d, with a fitted row. Selection: exact, with fitted rows.
  thirds-graph, thirds-grid
      Only pairs and triangles are left, without or with a grid. Selection: keep the circuits of k edges,
      and interpolate.
  cheapest-basis
      N = d. Selection: interpolate d cheapest rows.
  vertex, proposed
      The default needed no proof.
  cut-short
      `--time-limit` ended the work. Selection: the best proposal so far.
"""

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
