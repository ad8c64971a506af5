; Answer: unsat. Within 33%, the weights of a-c and b-d cannot meet.
;
; Is every allowed weighting herdable?
; unsat: yes. sat: no, and a model holds weights that fail.
; This is the matching encoding.
;
; The network is undirected.
; The tolerance on weights with no stated range is 33/100.
; node 0: "L", leader
; node 1: "a"
; node 2: "b"
; node 3: "c"
; node 4: "d"
(set-logic QF_NRA)
(declare-const t2 Real) ; squared weight of "a" -- "c"
(assert (and (>= t2 (/ 4489 10000)) (<= t2 (/ 17689 10000))))
(declare-const t3 Real) ; squared weight of "b" -- "d"
(assert (and (>= t3 (/ 4489 2500)) (<= t3 (/ 17689 2500))))
; Column d + 2j has, at a node of depth d, (-1)^j times the sign of the path to it, times
; the sum over the matchings of j edges that avoid that path of the product of their squares.
; m<i> names part of such a sum. A factor that is common to all rows is left out.
; y<v> is the obstruction at node v: nonnegative, summing to 1,
; and orthogonal to each column.
(declare-const y0 Real)
(declare-const y1 Real)
(declare-const y2 Real)
(declare-const y3 Real)
(declare-const y4 Real)
(assert (and (>= y0 0) (>= y1 0) (>= y2 0) (>= y3 0) (>= y4 0)))
(assert (= (+ y0 y1 y2 y3 y4) 1))
(assert (= y0 0))
(assert (= (+ y1 (* y2 (- 1))) 0))
(assert (= (+ (* y0 (- (+ t3 t2))) y3 (* y4 (- 1))) 0))
(assert (= (+ (* y1 (- t3)) (* y2 t2)) 0))
(assert (= (+ (* y0 (* t2 t3)) (* y3 (- t3)) (* y4 t2)) 0))
(check-sat)
