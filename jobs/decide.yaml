# Decides whether there is a unifier, at every κ up to 1,000. Most of these problems are too hard to count at κ = 30.
name: decide
kappa: 0..1000
decide: true
problems:
  - id: dense
    problem: w + y =? h(h(w) + z) + h(w + h(w))
    expect: { 0..2: not-unifiable, 3..1000: unifiable }
  - id: late
    problem: h(x) + a =? x + h^700(a)
    expect: { 0..699: not-unifiable, 700..1000: unifiable }
  - id: chained
    problem: h^3(x) + b =? x + y, h^13(z) + b =? z + y, u + h(u) + h^2(u) =? w + h^3(w) + v
    expect: { 0..38: not-unifiable, 39..1000: unifiable }
  - id: parity
    problem: a + h(h(z + x)) + h(z + z) + x =? z + w + w
    expect: not-unifiable
  - id: period
    problem: 2*y + h^3(a) + h(x) =? h^3(x) + x + b
    expect: not-unifiable
