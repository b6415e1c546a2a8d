using Pipeline.Engine.Manifests;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Comparing.Reproducing;

/// <summary>
/// The findings that every release makes in the same circumstances, so that a record without one has been altered.
/// Any other warning that a record lacks may be newer than it. Take a code off the list if its rule ever widens.
/// </summary>
internal static class SettledFindings
{
    private static readonly HashSet<string> Warnings =
    [
        "data-caveat",
        "filtered-blanks",
        "uneven-sums",
        "quoted-rows",
        "not-converged",
        "stuck-update",
        "filter-collapse",
        "low-ess",
        "heavy-weights",
        "noisy-likelihood",
        "single-chain",
        "constant-draws",
        "rhat",
        "ess",
        "on-bound",
        "poor-mixing",
        "no-jackknife",
        "jackknife-cut-short",
        "miscalibrated",
        "high-pareto-k",
        "negative-pd",
        "unequal-comparison",
        "missing-groups",
        "hyperdistribution-bound",
        "extrapolation",
        "fmsy-at-limit",
        "no-observations",
        "poor-index-fit",
        "residual-runs",
        "retrospective-pattern",
        "no-hindcast-skill",
        "cannot-rebuild",
        "catch-not-supplied",
        "run-unseen",
        "uniform-prior",
        "few-years",
        "mixed-methods",
        "overdispersed",
        "recovery-without-effort",
        "false-depensation",
        "few-stocks",
        "hyperprior-sensitive",
        "influential-stock",
    ];

    public static bool Include(FindingRecord finding) =>
        finding.Severity == Severity.Failure
        || (finding.Severity == Severity.Warning && Warnings.Contains(finding.Code));
}
