; Answer: sat. Opposite signs at a and d let b and c be positive together.
;
; Can some weighting and some state x make Ax positive at every follower?
; unsat: no, so no weighting is herdable. sat proposes weights to check.
;
; The network is undirected.
; node 0: "a", leader
; node 1: "b"
; node 2: "c"
; node 3: "d"
(set-logic QF_LRA)
; p<v> says that x is positive at node v, and not negative.
(declare-const p0 Bool)
(declare-const p1 Bool)
(declare-const p2 Bool)
(declare-const p3 Bool)
(declare-const z0 Real) ; |w x_u x_v| on "a" -- "b"
(assert (> z0 0))
(declare-const z1 Real) ; |w x_u x_v| on "a" -- "c"
(assert (> z1 0))
(declare-const z2 Real) ; |w x_u x_v| on "b" -- "d"
(assert (> z2 0))
(declare-const z3 Real) ; |w x_u x_v| on "c" -- "d"
(assert (> z3 0))
(assert (> (+ (ite p0 z0 (- z0)) (ite p3 z2 (- z2))) 0))
(assert (> (+ (- (ite p0 z1 (- z1))) (- (ite p3 z3 (- z3)))) 0))
(assert (> (+ (ite p1 z2 (- z2)) (- (ite p2 z3 (- z3)))) 0))
(check-sat)
