; Answer: unsat. This tree is always herdable, though no single column shows it.
;
; Is every allowed weighting herdable?
; unsat: yes. sat: no, and a model holds weights that fail.
; This is the matching encoding.
;
; The network is undirected.
; node 0: "0", leader
; node 1: "1"
; node 2: "2"
; node 3: "3"
; node 4: "4"
(set-logic QF_NRA)
(declare-const t3 Real) ; squared weight of "3" -- "4"
(assert (> t3 0))
; "2" -- "3" is scaled to 1, which changes no answer.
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
(assert (= (+ (* y0 (- (+ t3 1))) (* y3 (- 1))) 0))
(assert (= (+ (* y1 (- (+ t3 1))) (* y2 t3) (* y4 (- 1))) 0))
(check-sat)
