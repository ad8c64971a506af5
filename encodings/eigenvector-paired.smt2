; Answer: sat. The two branches can resonate, with L at rest.
;
; Can A swap a vector y >= 0 with a vector u, both zero at the leaders?
; sat: yes, so a weighting fails. unsat shows nothing.
; y<v> says that y is positive at node v; p<v> and m<v> give the sign of u there.
;
; The network is undirected.
; node 0: "L", leader
; node 1: "a"
; node 2: "b"
; node 3: "c"
; node 4: "d"
(set-logic QF_UF)
(declare-const y0 Bool)
(declare-const p0 Bool)
(declare-const m0 Bool)
(declare-const y1 Bool)
(declare-const p1 Bool)
(declare-const m1 Bool)
(declare-const y2 Bool)
(declare-const p2 Bool)
(declare-const m2 Bool)
(declare-const y3 Bool)
(declare-const p3 Bool)
(declare-const m3 Bool)
(declare-const y4 Bool)
(declare-const p4 Bool)
(declare-const m4 Bool)
(assert (not y0))
(assert (not p0))
(assert (not m0))
(assert (or y0 y1 y2 y3 y4))
(declare-const up Bool)
(declare-const down Bool)
(assert (ite p0 y1 (ite m0 y2 (= y1 y2))))
(assert (ite y0 (or p1 m2) (= (or p1 m2) (or m1 p2))))
(assert (=> y0 (not (or p0 m0 y1 y2))))
(assert (=> (or p0 m0) (not (or (and p0 m0) (or p1 m2) (or m1 p2)))))
(assert (=> (or y0 p0 m0) (not (or up down))))
(assert (ite p1 y3 (ite m1 false (= y3 false))))
(assert (ite y1 p3 (= p3 m3)))
(assert (=> y1 (not (or p1 m1 y3 false))))
(assert (=> (or p1 m1) (not (or (and p1 m1) p3 m3))))
(assert (=> (or y1 p1 m1) (not (or up down))))
(assert (ite p2 y4 (ite m2 false (= y4 false))))
(assert (ite y2 p4 (= p4 m4)))
(assert (=> y2 (not (or p2 m2 y4 false))))
(assert (=> (or p2 m2) (not (or (and p2 m2) p4 m4))))
(assert (=> (or y2 p2 m2) (not (or up down))))
(assert (ite p3 y1 (ite m3 false (= y1 false))))
(assert (ite y3 p1 (= p1 m1)))
(assert (=> y3 (not (or p3 m3 y1 false))))
(assert (=> (or p3 m3) (not (or (and p3 m3) p1 m1))))
(assert (=> (or y3 p3 m3) (not (or up down))))
(assert (ite p4 y2 (ite m4 false (= y2 false))))
(assert (ite y4 p2 (= p2 m2)))
(assert (=> y4 (not (or p4 m4 y2 false))))
(assert (=> (or p4 m4) (not (or (and p4 m4) p2 m2))))
(assert (=> (or y4 p4 m4) (not (or up down))))
(check-sat)
