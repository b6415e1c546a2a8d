using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Mle;

internal sealed class MleStage : Stage<MleSettings>
{
    public override StageInfo Info { get; } =
        new("mle", "Fits each group, such as a year or a stock, by itself by maximum likelihood.")
        {
            Inputs = [Port.Model<IGroupedModel>("model", "The model to fit.")],
            Outputs =
            [
                StandardTables.Estimates,
                new("intervals", "Each parameter's 95% intervals from the Hessian, the profile and the bootstrap."),
                new(
                    "groups",
                    "Each group's log likelihood, residual sd, how many starts reached its optimum, and the codes of its findings."
                ),
                new("tests", "Likelihood-ratio tests of the model's special cases, if it has any."),
            ],
            IsRandom = true,
        };

    protected override void Check(MleSettings settings, IStageInputs inputs)
    {
        if (
            settings.Bootstrap > 0
            && inputs.Model<IGroupedModel>("model").Groups.Any(group => group is not ILeastSquaresGroup)
        )
        {
            throw new InputException(
                Place.InSetting("bootstrap"),
                "this model is not fitted by least squares, so it has no residuals to resample. Set 'bootstrap: 0' and 'interval: profile'."
            );
        }
    }

    protected override void Run(MleSettings settings, IStageContext context)
    {
        var model = context.Model<IGroupedModel>("model");
        var done = 0;
        var fits = context.Workers.Map(model.Groups.Count, i =>
        {
            var fit = new GroupFitter(
                model.Groups[i],
                settings,
                context.Seed.For(model.Groups[i].Label),
                context.Workers
            ).Fit();
            context.Progress(
                (double)Interlocked.Increment(ref done) / model.Groups.Count,
                $"{model.GroupName} {fit.Group.Label}"
            );
            return fit;
        });

        var parameters = fits.SelectMany(fit => fit.Parameters).ToList();
        var estimates = parameters.Select(fit => ToEstimate(fit, settings.Interval)).ToList();
        context.Write("estimates", Table.From(estimates));
        context.Write("intervals", Table.From(parameters.Select(IntervalRow.Of)));
        context.Write("groups", Table.From(fits.Select(GroupRow.Of)).Rename("group", model.GroupName));
        if (fits.SelectMany(fit => fit.Tests.Select(test => TestRow.Of(fit, test))).ToList() is { Count: > 0 } tests)
            context.Write("tests", Table.From(tests).Rename("group", model.GroupName));

        context.Draw(
            EstimateFigures.ByGroup(
                estimates,
                model.GroupName,
                $"Each {model.GroupName} fitted alone, with 95% intervals. A whisker runs off the panel where the data set no limit, and a doubtful fit may have none."
            )
        );
        context.Conclude(
            model is LikelihoodModel && fits[0].IsFitted
                ? model.Conclude(estimates.ToDictionary(row => row.Parameter))
                :
                [
                    $"{fits.Count(fit => fit.IsFitted)} of {Words.Count(fits.Length, model.GroupName)} could be fitted alone, {fits.Count(fit => fit.Doubts.Count == 0)} with no finding.",
                ],
            [.. estimates.Where((_, i) => parameters[i].Quantity.IsMain)]
        );
        foreach (var alike in fits.SelectMany(fit => fit.Doubts).GroupBy(doubt => (doubt.Code, doubt.Message)))
            context.Report(
                Finding.Warning(
                    alike.Key.Code,
                    alike.Key.Message.Replace(
                        "{0}",
                        Words.List(alike.Select(doubt => doubt.Subject)),
                        StringComparison.Ordinal
                    )
                )
            );
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static Estimate ToEstimate(ParameterFit fit, IntervalMethod method) =>
        new()
        {
            Parameter = fit.Quantity.Name,
            Unit = fit.Quantity.Unit,
            Value = Known(fit.Value),
            Sd = Known(fit.Se),
            Lower = Known(fit.Chosen(method).Lower),
            Upper = Known(fit.Chosen(method).Upper),
        };

    private sealed record IntervalRow(
        string Parameter,
        double Estimate,
        double Se,
        double HessianLower,
        double HessianUpper,
        double ProfileLower,
        double ProfileUpper,
        double? BootstrapLower,
        double? BootstrapMedian,
        double? BootstrapUpper,
        double? BootstrapSd,
        double? BootstrapOnBound
    )
    {
        public static IntervalRow Of(ParameterFit fit) =>
            new(
                fit.Quantity.Name,
                fit.Value,
                fit.Se,
                fit.Hessian.Lower,
                fit.Hessian.Upper,
                fit.Profile.Lower,
                fit.Profile.Upper,
                fit.Bootstrap?.Lower,
                fit.Bootstrap?.Median,
                fit.Bootstrap?.Upper,
                fit.Bootstrap?.Sd,
                fit.Bootstrap?.OnBound
            );
    }

    private sealed record GroupRow(
        string Group,
        bool Fitted,
        int Observations,
        double LogLikelihood,
        double Sigma,
        int? StartsAgreeing,
        string? Findings
    )
    {
        public static GroupRow Of(GroupFit fit) =>
            new(
                fit.Group.Label,
                fit.IsFitted,
                fit.Group.ObservationCount,
                fit.LogLikelihood,
                fit.Sigma,
                fit.StartsAgreeing,
                fit.Doubts.Count == 0 ? null : string.Join(' ', fit.Doubts.Select(doubt => doubt.Code).Distinct())
            );
    }

    private sealed record TestRow(
        string Group,
        string Hypothesis,
        double LogLikelihood,
        double Statistic,
        double PValue
    )
    {
        public static TestRow Of(GroupFit fit, HypothesisTest test) =>
            new(fit.Group.Label, test.Hypothesis, test.LogLikelihood, test.Statistic, test.PValue);
    }
}
