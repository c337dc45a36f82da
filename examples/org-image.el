;;; org-image.el --- What to load into an image for exporting Org  -*- lexical-binding: t -*-

;; eland dump --load examples/org-image.el --output org.image

(require 'ox-html)

;; Org loads its modules and much else only when it is first used.
(org-export-string-as "* A heading\nSome *text*.\n" 'html t)

;; Org requires table.el, which would otherwise build its keymap and menus at every start.
(table--make-cell-map)
