;;; buttercup-job.el --- Run specs that pass, fail and wait  -*- lexical-binding: t -*-

(require 'buttercup)

(describe "A stack"
  :var (stack)
  (before-each (setq stack (list 1 2)))
  (it "pops" (expect (pop stack) :to-be 1))
  (it "signals" (expect (car 1) :to-throw 'wrong-type-argument))
  (it "is spied on"
    (spy-on 'string-reverse :and-return-value "x")
    (expect (string-reverse "ab") :to-equal "x")
    (expect 'string-reverse :to-have-been-called-with "ab"))
  (it "fails" (expect stack :to-contain 3))
  (xit "waits"))

(let ((backtrace-on-error-noninteractive nil)
      (buttercup-color nil)
      (buttercup-stack-frame-style 'omit))
  (buttercup-run t))
