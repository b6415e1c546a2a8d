using Pipeline.Numerics.Diagnostics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Diagnostics;

internal sealed class DiagnosticsStage : Stage<DiagnosticsSettings>
{
    private const int FewestDraws = 10;

    public override StageInfo Info { get; } =
        new("diagnostics", "Checks that Markov chains have converged, and fails the run if they have not.")
        {
            Inputs =
            [
                Port.Table(
                    "draws",
                    "Columns 'chain' and 'draw', and one for each parameter, from 'mcmc', Stan, JAGS or any other sampler."
                ),
            ],
            Outputs =
            [
                new(
                    "diagnostics",
                    "For each parameter: R-hat, bulk and tail ESS, MCSE, Gelman-Rubin, and its worst chain's other diagnostics."
                ),
                new(
                    "chains",
                    "For each parameter and chain: Geweke, Heidelberger-Welch, Raftery-Lewis and autocorrelations."
                ),
            ],
        };

    protected override void Run(DiagnosticsSettings settings, IStageContext context)
    {
        var draws = new DrawTable(context.Table("draws"), "draws");
        var names = Parameters(draws, settings);
        var meter = new MixingMeter(draws.Chains.Count, draws.Length);
        var checks = context.Workers.Map(names.Count, i =>
            ParameterCheck.Of(names[i], draws[names[i]], draws.Chains, meter, settings)
        );
        var rows = checks.Select(check => check.Summary).ToList();
        context.Write("diagnostics", Table.From(rows));
        context.Write("chains", Table.From(checks.SelectMany(check => check.Chains)));

        var slowest = checks
            .Where(check => !check.IsIndicator && LeastEss(check.Summary) is not null)
            .OrderBy(check => LeastEss(check.Summary))
            .Take(3)
            .Select(check => check.Summary.Parameter)
            .ToList();
        context.Draw(ChainFigures.Traces(draws, slowest));
        context.Draw(ChainFigures.Ranks(draws, slowest));
        foreach (var finding in Findings(checks, settings, draws))
            context.Report(finding);
        if (rows.Max(row => row.Rhat) is { } rhat && rows.Min(LeastEss) is { } ess)
            context.Conclude(
                [
                    $"Over {Words.Count(rows.Count, "parameter")}, the highest R-hat is {rhat:0.000} and the lowest ESS is {Words.Count((long)ess)}.",
                ],
                []
            );
    }

    private static double? LeastEss(DiagnosticsRow row) => row.EssTail < row.EssBulk ? row.EssTail : row.EssBulk;

    private static List<string> Parameters(DrawTable draws, DiagnosticsSettings settings)
    {
        InputException.ThrowIfAny(
            settings
                .Ignore.Except(draws.Names)
                .Select(name => new InputProblem(
                    Place.InSetting("ignore"),
                    $"there is no column {Words.Quote(name)}. {Words.Suggest(name, draws.Names)}"
                ))
        );
        if (draws.Length < FewestDraws)
            throw new InputException(
                Place.InTable("draws"),
                $"each chain has {Words.Count(draws.Length, "draw")}. Diagnostics need at least {FewestDraws}, so sample more."
            );

        var names = draws
            .Names.Except([.. settings.Ignore, "iteration", ".iteration"])
            .Where(name => name == "lp__" || !name.EndsWith("__", StringComparison.Ordinal))
            .ToList();
        return names.Count > 0
            ? names
            : throw new InputException(
                Place.InTable("draws"),
                "there is no column to check. Add one for each parameter."
            );
    }

    private static IEnumerable<Finding> Findings(ParameterCheck[] checks, DiagnosticsSettings settings, DrawTable draws)
    {
        var gate = settings.MaxRhat is null && settings.MinEss is null ? Severity.Warning : Severity.Failure;
        var rows = checks.Select(check => check.Summary).ToList();
        var isAllConstant = rows.All(row => row.Status == DrawStatus.Constant);
        Finding?[] findings =
        [
            About(
                Severity.Failure,
                "rhat",
                rows.Where(row => row.Rhat >= settings.MaxRhat)
                    .OrderByDescending(row => row.Rhat)
                    .Select(row => $"{row.Parameter} ({row.Rhat:0.000})"),
                names =>
                    $"the chains disagree: R-hat is not below {settings.MaxRhat} for {names}. Run them longer, and if that fails, simplify the model or tighten its priors."
            ),
            About(
                Severity.Failure,
                "ess",
                rows.Where(row => LeastEss(row) <= settings.MinEss)
                    .OrderBy(LeastEss)
                    .Select(row => $"{row.Parameter} ({LeastEss(row):0})"),
                names => $"the ESS is not above {settings.MinEss} for {names}. Run the chains longer."
            ),
            About(gate, "stuck-chain", With(DrawStatus.StuckChain), names =>
                $"a chain never moves in {names}. The table 'chains' shows which, by its sd of 0. Sample again."
            ),
            About(gate, "missing-draws", With(DrawStatus.MissingDraws), names =>
                $"some draws of {names} are missing or infinite, so they cannot be checked. Mend the sampler, or list them in 'ignore'."
            ),
            About(
                isAllConstant ? gate : Severity.Warning,
                "constant-draws",
                checks
                    .Where(check =>
                        check.Summary.Status == DrawStatus.Constant && (isAllConstant || !check.IsIndicator)
                    )
                    .Select(check => check.Summary.Parameter),
                names =>
                    $"every draw of {names} is the same, so there is nothing to check. That is right only for a fixed value, which 'ignore' can list."
            ),
            draws.Chains.Count > 1
                ? null
                : Finding.Warning(
                    "single-chain",
                    "there is one chain, so R-hat compares only its halves and cannot show a missed mode. Run at least four."
                ),
        ];
        return findings.OfType<Finding>();

        IEnumerable<string> With(DrawStatus status) =>
            rows.Where(row => row.Status == status).Select(row => row.Parameter);
    }

    private static Finding? About(
        Severity severity,
        string code,
        IEnumerable<string> subjects,
        Func<string, string> message
    ) => subjects.ToList() is { Count: > 0 } names ? new Finding(severity, code, message(Words.List(names))) : null;
}
