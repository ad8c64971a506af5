; Answer: sat. From H, the hare model can hide an eigenvector on V and P.
;
; Can A^T have an eigenvector y >= 0, for a negative eigenvalue, that is zero at
; the leaders? sat: yes, so a weighting fails. unsat shows nothing.
; y<v> says that y is positive at node v.
;
; The network is directed.
; node 0: "V"
; node 1: "P"
; node 2: "H", leader
(set-logic QF_UF)
(declare-const y0 Bool)
(declare-const y1 Bool)
(declare-const y2 Bool)
(assert (not y2))
(assert (or y0 y1 y2))
(assert (ite y0 y0 (= false y0)))
(assert (ite y1 y1 (= false y1)))
(assert (ite y2 y0 (= y1 y0)))
(check-sat)
