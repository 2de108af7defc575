#lang racket/base
;; Search a model for a counterexample to soundness, with one of Redex's own generators.
;; A model's main module calls `hunt`, and is run as:  racket MODEL.rkt GENERATOR SEED SECONDS
;; It prints one JSON object, with "status" either "counterexample" or "passed".

(require json
         racket/match)

(provide hunt)

;; The bound that Redex's own benchmark gives to the random generators on its stlc model.
(define usual-depth 5)

;; ad-hoc and derivation take a depth, and enumeration an index. Each gives a term, or #f for none.
;; type-of gives #f for a term without a type; next-terms lists what a term steps to.
(define (hunt #:ad-hoc ad-hoc #:enumeration enumeration #:derivation derivation
              #:derivation-depths [depths (list usual-depth)]
              #:type-of type-of #:value? value? #:next-terms next-terms #:error? [error? (λ (_) #f)])
  (match-define (vector generator (app string->number seed) (app string->number seconds))
    (current-command-line-arguments))
  (define (generate index)
    (match generator
      ["ad-hoc" (ad-hoc usual-depth)]
      ["enumeration" (enumeration index)]
      ["derivation" (derivation (list-ref depths (modulo index (length depths))))]))
  (define (sound? term type)
    (match (next-terms term)
      ['() (value? term)]
      [nexts (for/and ([next (in-list nexts)])
               (or (error? next) (equal? (type-of next) type)))]))

  (define tried 0)
  (define satisfied 0)
  (define counterexample #f)
  (define (search)
    (define term (generate tried))
    (define type (and term (type-of term)))
    (set! tried (add1 tried))
    (when type (set! satisfied (add1 satisfied)))
    (if (and type (not (sound? term type)))
        (set! counterexample (format "~s" term))
        (search)))

  (random-seed seed)
  ;; In a thread, because one call of the derivation generator can outlast the whole budget.
  (define searcher (thread search))
  (define ended? (sync/timeout seconds searcher))
  (kill-thread searcher)
  (when (and ended? (not counterexample))
    (error 'hunt "the search crashed"))
  (write-json (hasheq 'status (if counterexample "counterexample" "passed")
                      'tried tried
                      'satisfied satisfied
                      'counterexample (or counterexample (json-null))))
  (newline))
