#lang racket/base
;; ../specs/pairs.language in Redex. pairs.json plants the same faults here, under the same names.

(require redex/reduction-semantics)

(define-language Pairs
  (e ::= (λ x T e) (Add e e) (Fst e) (Snd e) (Inl T e) (Inr T e) (Case e x e x e) (e e) (Pair e e) natural x)
  (T ::= Num (T -> T) (T * T) (T + T))
  (v ::= natural (λ x T e) (Pair v v) (Inl T v) (Inr T v))
  (E ::= hole (E e) (v E) (Add E e) (Add v E) (Pair E e) (Pair v E)
     (Fst E) (Snd E) (Inl T E) (Inr T E) (Case E x e x e))
  (Γ ::= · (x T Γ))
  (x y z ::= variable-not-otherwise-mentioned))

(define-metafunction Pairs
  [(find (x T Γ) x) T]
  [(find (y T Γ) x) (find Γ x)]
  [(find · x) #f])

(define-metafunction Pairs
  [(put x v x) v]
  [(put x v (λ y T e)) (λ y T (under y x v e))]
  [(put x v (Add e_1 e_2)) (Add (put x v e_1) (put x v e_2))]
  [(put x v (Fst e)) (Fst (put x v e))]
  [(put x v (Snd e)) (Snd (put x v e))]
  [(put x v (Inl T e)) (Inl T (put x v e))]
  [(put x v (Inr T e)) (Inr T (put x v e))]
  [(put x v (Case e y e_1 z e_2)) (Case (put x v e) y (under y x v e_1) z (under z x v e_2))]
  [(put x v (e_1 e_2)) ((put x v e_1) (put x v e_2))]
  [(put x v (Pair e_1 e_2)) (Pair (put x v e_1) (put x v e_2))]
  [(put x v e) e])

(define-metafunction Pairs
  [(under x x v e) e]
  [(under y x v e) (put x v e)])

(define steps
  (reduction-relation
   Pairs
   (==> ((λ x T e) v) (put x v e))
   (==> (Add natural_1 natural_2) ,(+ (term natural_1) (term natural_2)))
   (==> (Fst (Pair v_1 v_2)) v_1)
   (==> (Snd (Pair v_1 v_2)) v_2)
   (==> (Case (Inl T v) x e_1 y e_2) (put x v e_1))
   (==> (Case (Inr T v) x e_1 y e_2) (put y v e_2))
   with
   [(--> (in-hole E redex) (in-hole E result)) (==> redex result)]))

(define-judgment-form Pairs
  #:mode (types I I O)
  [(types Γ natural Num)]
  [(where T (find Γ x))
   -------------
   (types Γ x T)]
  [(types (x T_1 Γ) e T_2)
   ----------------------------------
   (types Γ (λ x T_1 e) (T_1 -> T_2))]
  [(types Γ e_1 (T_1 -> T_2)) (types Γ e_2 T_1)
   -----------------------
   (types Γ (e_1 e_2) T_2)]
  [(types Γ e_1 Num) (types Γ e_2 Num)
   ---------------------------
   (types Γ (Add e_1 e_2) Num)]
  [(types Γ e_1 T_1) (types Γ e_2 T_2)
   ------------------------------------
   (types Γ (Pair e_1 e_2) (T_1 * T_2))]
  [(types Γ e (T_1 * T_2))
   ---------------------
   (types Γ (Fst e) T_1)]
  [(types Γ e (T_1 * T_2))
   ---------------------
   (types Γ (Snd e) T_2)]
  [(types Γ e T_1)
   ---------------------------------
   (types Γ (Inl T_2 e) (T_1 + T_2))]
  [(types Γ e T_2)
   ---------------------------------
   (types Γ (Inr T_1 e) (T_1 + T_2))]
  [(types Γ e (T_1 + T_2)) (types (x T_1 Γ) e_1 T) (types (y T_2 Γ) e_2 T)
   --------------------------------
   (types Γ (Case e x e_1 y e_2) T)])

(module+ main
  (require racket/match "hunt.rkt")
  (define typed-term (generate-term Pairs #:satisfying (types · e T)))
  (hunt #:ad-hoc (generate-term Pairs e)
        #:enumeration (generate-term Pairs e #:i-th)
        #:derivation (λ (depth) (match (typed-term depth) [(list _ _ found _) found] [#f #f]))
        ;; At depth 5 alone, the generator gives up on most attempts here, and finds fewer faults.
        #:derivation-depths '(2 3 4 5)
        #:type-of (λ (found) (match (judgment-holds (types · ,found T) T) [(list type) type] ['() #f]))
        #:value? (redex-match? Pairs v)
        #:next-terms (λ (found) (apply-reduction-relation steps found))))
