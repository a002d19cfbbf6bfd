"""The code of every note, by what it is about. Programs rely on these, so a code keeps its meaning."""

_BY_SUBJECT = {
    "the files": """
        all-failures asset-per-file bad-install-date blank-mode cancelled-rows date-order decimal-mark
        doubtful-reading down-and-up downtime-unit duplicate-rows empty-column empty-risk-set error-cells
        failed-at-install free-text future-dates guessed-column guessed-layout hidden-rows hole-in-log idle-filter
        idle-meter idle-option joined-columns labels-from-rules late-records late-start listed-assets lopsided-loss
        marked-ages merged-names meter-reset mixed-currencies mode-as-status no-component no-known-start no-labels
        no-status no-suspensions
        not-converged old-rules one-asset other-sheets printed rate-only repeated-serial returns rows-left-out
        same-period-returns several-sheets shared-name shifted-rows silent-asset split-column stand-in-names
        status-flag stray-date stray-edits swapped-dates time-zones totals unchecked-sheet unfailed-positions
        unknown-name unlike-files unlike-windows unnamed-code unread-amounts unread-sheet unused-code unused-column
        unused-sheet whole-asset year-only zero-time""",
    "a fit": """
        collapse few-failures limit narrow-part negative-ages no-line out-of-range redundant same-model
        search-failed spike time-unit too-little-data unbounded""",
    "a simulation": """
        bias-corrected bias-not-corrected bootstrap-collapsed bootstrap-failed bootstrap-normal bootstrap-ties
        collapsed no-bootstrap no-bounds no-estimate paper parts-swapped runaways some-unbounded""",
    "an answer": """
        change-after-bad-spell change-clusters change-explained change-from-none change-searched change-silent
        change-trend dear-renewal depends-on-model extrapolated inspections-cheaper log-stops models-disagree
        not-in-service outlook-day outlook-missed outlook-no-failures outlook-untested resamples-disagree
        plan-across-change saving-projected threshold trend trend-origin""",
    "a group": """
        as-good-as-new assets-differ assumed-pattern better-at-limit blank-amounts counted-as-read factors-ignored
        failures-start-late groups-differ groups-pooled independent-modes interval-positions mean-extrapolated
        modes-left-out no-answers not-recommended opening-failures part-costs part-plan perhaps-retired pooled-lives
        poor-fit processes-sampled regression-method repeats rounded-times shape-uncertain silent-allowed unassigned
        unfinished unlabelled weibayes""",
    "what is shown": """
        assumption change credit fact input known process refused rows-passed-over stopped unclear-pattern""",
    "a comparison": """
        allows-for-assets extrapolated-stress groups-confounded known-shape law-fits-badly like-with-like near-twins
        no-factor-value no-failures-at-level no-pairs no-warranty-length not-a-cause returns-not-replaced
        scale-added screening shapes-alike shapes-differ use-incomplete value-at-start""",
}
CODES = frozenset(code for codes in _BY_SUBJECT.values() for code in codes.split())
