# How the time and the count grow with the size of a problem.
name: families
count: true
problems:
  - id: split
    params: { n: "2..40:2" }
    problem: "x + y =? sum(i = 1..n: a{i})"
    expect: "{2^n - 2}"
  - id: permute
    params: { n: 2..7 }
    problem: "sum(i = 1..n: f(x{i})) =? sum(i = 1..n: f(y{i}))"
    expect: unifiable
  - id: chain
    params: { n: "5..40:5", d: 1..2 }
    problem: "all(i = 1..n: x{i} =? h^{d}(x{i+1}))"
    kappa: 100
    expect: 1
