;;; eglot.el --- Works on the examples in a real Emacs, set up with nothing but editors/emacs/jumpscope.el.  -*- lexical-binding: t -*-
(require 'ert)

(defconst examples default-directory)

;; Eglot's own limits, in seconds, are too short for a busy machine.
(defconst patience 120)
(setq eglot-connect-timeout patience
      jsonrpc-request-timeout patience
      jsonrpc-default-request-timeout patience)

(defun eventually (attempt)
  "The first value other than nil that ATTEMPT gives."
  (let ((deadline (+ (float-time) patience)) result)
    (while (not (setq result (funcall attempt)))
      (should (< (float-time) deadline))
      (accept-process-output nil 0.1))
    result))

(defun open-at (file text)
  "Visit FILE with point at the start of TEXT."
  (find-file (expand-file-name file examples))
  ;; `eglot-ensure' waits for the command loop, which a batch Emacs does not have.
  (run-hooks 'post-command-hook)
  (goto-char (point-min))
  (let ((case-fold-search nil)) (search-forward text))
  (goto-char (match-beginning 0)))

(defun warning-on-line-p (text)
  "Whether Flymake has a warning on a line with TEXT."
  (flymake-start)
  (seq-some (lambda (found)
              (and (eq (flymake-diagnostic-type found) 'eglot-warning)
                   (save-excursion
                     (goto-char (flymake-diagnostic-beg found))
                     (string-search text (thing-at-point 'line)))))
            (flymake-diagnostics)))

(defun hover ()
  "What ElDoc would show at point."
  (let (text)
    (eglot-hover-eldoc-function (lambda (shown &rest _) (setq text shown)))
    (eventually (lambda () text))))

(ert-deftest shows-a-warning-and-a-hover-in-python ()
  (open-at "shop/stock.py" "reserve")
  (jumpscope-python)
  (eventually #'eglot-current-server)
  (eventually (lambda () (warning-on-line-p "except FileNotFoundError")))
  (should (string-match-p "potentially aborted\\(.\\|\n\\)*OutOfStock" (hover))))

(ert-deftest goes-from-a-raise-to-its-handler-in-another-file ()
  (open-at "shop/stock.py" "raise OutOfStock")
  (jumpscope-python)
  (eventually #'eglot-current-server)
  (let ((marker (xref-location-marker
                 (xref-item-location (car (eventually (lambda () (xref-backend-definitions 'eglot nil))))))))
    (with-current-buffer (marker-buffer marker)
      (goto-char marker)
      (should (equal (buffer-name) "app.py"))
      (should (string-search "except OutOfStock" (thing-at-point 'line))))))

(ert-deftest shows-a-warning-and-a-hover-in-a-block-program ()
  (open-at "../block/warnings.esc" "if amount")
  (eventually #'eglot-current-server)
  (eventually (lambda () (warning-on-line-p "esc frozen")))
  (should (string-match-p "potentially aborted\\(.\\|\n\\)*overdrawn" (hover)))
  (font-lock-ensure)
  (should (eq (get-text-property (point) 'face) 'font-lock-keyword-face))
  (should (eq (get-text-property 10 'face) 'font-lock-comment-face)))

(ert-deftest shows-a-hover-in-a-lambda-program ()
  (write-region "(* One. *)\nexception Empty\nfun first [] = raise Empty\n  | first (x :: _) = x\n"
                nil (expand-file-name "first.lam" examples))
  (open-at "first.lam" "first")
  (eventually #'eglot-current-server)
  (should (string-match-p "potentially aborted\\(.\\|\n\\)*Empty" (hover)))
  (font-lock-ensure)
  (should (eq (get-text-property 5 'face) 'font-lock-comment-face)))

(ert-run-tests-batch-and-exit)
