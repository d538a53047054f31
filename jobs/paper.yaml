# The table of Eeralla and Lynch, "Bounded ACh Unification" (arXiv:1811.05602).
# `meta` holds the count and the time that they published, which the summary prints beside ours.
# Rows 6 and 7 expect fewer unifiers than were published: docs/theory.md says why.
name: paper
kappa: 10
problems:
  - id: table-01
    problem: h(y) =? y + x
    expect: 0
    meta: { publishedCount: 0, publishedMs: 674 }
  - id: table-02
    problem: h(y) =? y + x
    kappa: 20
    expect: 0
    meta: { publishedCount: 0, publishedMs: 15880 }
  - id: table-03
    problem: h(y) =? x1 + x2
    expect: 1
    meta: { publishedCount: 1, publishedMs: 5 }
  - id: table-04
    problem: h(h(x)) =? h(h(y))
    expect: 1
    meta: { publishedCount: 1, publishedMs: 2 }
  - id: table-05
    problem: x + y1 =? x + y2
    expect: 1
    meta: { publishedCount: 1, publishedMs: 3 }
  - id: table-06
    problem: v =? x + y, v =? w + z, s =? h(t)
    expect: 7
    meta: { publishedCount: 10, publishedMs: 46 }
  - id: table-07
    problem: v =? x1 + x2, v =? x3 + x4, x1 =? h(y), x2 =? h(y)
    expect: 5
    meta: { publishedCount: 6, publishedMs: 100 }
  - id: table-08
    problem: h(h(x)) =? v + w + y + z
    expect: 1
    meta: { publishedCount: 1, publishedMs: 224 }
  - id: table-09
    problem: v =? h(x) + y, v =? w + z
    expect: 7
    meta: { publishedCount: 7, publishedMs: 55 }
  - id: table-10
    problem: f(x, y) =? h(x1)
    expect: 0
    meta: { publishedCount: 0, publishedMs: 0 }
  - id: table-11
    problem: f(x1, y1) =? f(x2, y2)
    expect: 1
    meta: { publishedCount: 1, publishedMs: 1 }
  - id: table-12
    problem: v =? x1 + x2, v =? x3 + x4
    expect: 7
    meta: { publishedCount: 7, publishedMs: 17 }
  - id: table-13
    problem: f(x1, y1) =? g(x2, y2)
    expect: 0
    meta: { publishedCount: 0, publishedMs: 0 }
  - id: table-14
    problem: h(y) =? x, y =? h(x)
    expect: 0
    meta: { publishedCount: 0, publishedMs: 0 }
