# How the count grows with κ.
name: sweep
kappa: 0..40:5
count: true
problems:
  - id: linear
    problem: h(y) + a =? y + x
  - id: exponential
    problem: h(x) + y =? x + z
  - id: late
    problem: h(x) + a =? x + h^25(a)
  - id: saturated
    problem: h(x) + y =? w + z
  - id: never
    problem: h(y) =? y + x
    expect: not-unifiable
