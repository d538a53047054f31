# Each case is timed on its own, with five samples. Each problem stresses a different step of the solver.
name: timing
repeat: 5
problems:
  - { id: time-chain, problem: "h(y) + a =? y + x", kappa: "10,20,40,80,160" }
  - { id: time-doubling, problem: "h(x) + y =? x + z", kappa: "4,8,12,16" }
  - { id: time-basis, problem: "x + h(x) =? y + h^2(y)", kappa: "4,8,12" }
  - { id: time-covers, problem: "x1 + x2 + x3 + x4 =? y1 + y2 + y3 + y4", kappa: 0 }
  - { id: time-overlap, problem: "x + x + y + g(x, y) =? u + v + w + g(u, v)", kappa: 0 }
