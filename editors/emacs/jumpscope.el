;;; jumpscope.el --- Jumpscope for Eglot. Paste this into init.el.  -*- lexical-binding: t -*-
(require 'eglot)

(define-derived-mode jumpscope-block-mode prog-mode "Block"
  (setq-local comment-start "// ")
  (pcase-dolist (`(,char . ,class) '((?/ . ". 12b") (?\n . "> b") (?{ . "<") (?} . ">") (?_ . "w")))
    (modify-syntax-entry char class))
  (setq font-lock-defaults
        `((,(regexp-opt (split-string "dialect state new in ni var proc esc if then else fi while do od skip")
                        'words)))))

(define-derived-mode jumpscope-lambda-mode prog-mode "Lambda"
  (setq-local comment-start "(* " comment-end " *)")
  (pcase-dolist (`(,char . ,class) '((?\( . "()1n") (?\) . ")(4n") (?* . ". 23n") (?_ . "w")))
    (modify-syntax-entry char class))
  (setq font-lock-defaults
        `((,(regexp-opt (split-string "val fun fn and let in end case of if then else datatype exception
                                       raise handle try unless finally ow fail letcc callcc throw")
                        'words)))))

(pcase-dolist (`(,files ,mode ,language) '(("\\.esc\\'" jumpscope-block-mode "block")
                                           ("\\.lam\\'" jumpscope-lambda-mode "lambda")))
  (add-to-list 'auto-mode-alist (cons files mode))
  (add-to-list 'eglot-server-programs `(((,mode :language-id ,language)) "jumpscope" "serve"))
  (add-hook (intern (format "%s-hook" mode)) #'eglot-ensure))

;; Eglot runs one server for a mode, so in Python this takes the type checker's place only when you ask.
(defun jumpscope-python ()
  "Use Jumpscope as the language server for this project's Python files."
  (interactive)
  (when (eglot-current-server)
    ;; A server that is slow to stop is killed, with an error.
    (ignore-errors (eglot-shutdown (eglot-current-server))))
  (let ((eglot-server-programs `((((,major-mode :language-id "python")) "jumpscope" "serve"))))
    (call-interactively #'eglot)))
