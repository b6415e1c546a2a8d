using System.ComponentModel;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Auc;

internal sealed record AucSettings
{
    [Description("Mean stream life, in days. If not set, the model's 'phi1'. The input 'years' overrides it.")]
    [Limits(AtLeast = 0.5, AtMost = 365)]
    public double? StreamLife { get; init; }

    [Description("The share of the live fish that a survey sees. If not set, the model's, or else 1.")]
    [Limits(Above = 0, AtMost = 2)]
    public double? ObserverEfficiency { get; init; }
}

internal sealed class AucStage : Stage<AucSettings>
{
    /// <summary>A Gaussian area this many times the trapezoids' lies mostly where nobody counted.</summary>
    private const double Extrapolated = 2;

    public override StageInfo Info { get; } =
        new(
            "escapement.auc",
            "Trapezoidal and Gaussian area-under-the-curve estimates, for each stream, species, method and year."
        )
        {
            Inputs =
            [
                .. SurveySeries.Ports,
                Port.Model<EscapementModel>("model", "A model to share stream life and efficiency with.") with
                {
                    IsOptional = true,
                },
            ],
            Outputs =
            [
                new("estimates", "Both estimates of each series."),
                new("auc", "The same in a row for each series, with its surveys, peak count and fish-days."),
            ],
        };

    protected override void Run(AucSettings settings, IStageContext context)
    {
        var series = SurveySeries.Read(context, byMethod: true, context.Report);
        var seasons = (context.Has("model") ? context.Model<EscapementModel>("model").AllSeasons : []).ToDictionary(
            season => season.Series.Key
        );
        var rows = series.ConvertAll(one =>
            Row(one, settings, seasons.GetValueOrDefault(one.Key with { Method = null }))
        );
        context.Write("auc", Table.From(rows));
        context.Write(
            "estimates",
            Table.From(
                series
                    .Zip(rows)
                    .SelectMany(pair =>
                        new[]
                        {
                            new Estimate
                            {
                                Parameter = $"trapezoidal[{pair.First.Label}]",
                                Unit = "fish",
                                Value = pair.Second.Trapezoidal,
                            },
                            new Estimate
                            {
                                Parameter = $"gaussian[{pair.First.Label}]",
                                Unit = "fish",
                                Value = pair.Second.Gaussian,
                                Sd = pair.Second.GaussianSe,
                            },
                        }
                    )
            )
        );

        Report(
            Severity.Note,
            "auc-incomplete",
            (one, _) => one.Peak > 0 && one.Surveys[^1].Count == one.Peak,
            "the last count is the highest in {0}, so the trapezoids miss the rest of the run."
        );
        Report(
            Severity.Note,
            "auc-no-curve",
            (_, row) => row.Gaussian is null,
            "no normal curve fits {0}, for want of a peak or of three days with fish. The Gaussian estimate is null."
        );
        Report(
            Severity.Warning,
            "auc-extrapolated",
            (_, row) => row.Gaussian > Extrapolated * row.Trapezoidal,
            "most of the Gaussian area of {0} lies where nobody counted. Do not rely on it."
        );

        void Report(Severity severity, string code, Func<SurveySeries, AucRow, bool> applies, string message)
        {
            if (
                series.Where((one, i) => applies(one, rows[i])).Select(one => one.Label).ToList() is
                { Count: > 0 } labels
            )
                context.Report(
                    new Finding(severity, code, message.Replace("{0}", Words.List(labels), StringComparison.Ordinal))
                );
        }
    }

    private static AucRow Row(SurveySeries series, AucSettings settings, Dynamics.Season? modelled)
    {
        var life = series.Known?.StreamLife
            ?? settings.StreamLife
            ?? modelled?.Life.Days
            ?? throw new InputException(
                Place.InSetting("stream_life"),
                $"{series.Label} has no stream life. Set it here, or in the input 'years'."
            );
        var daysSeen =
            life * (series.Known?.ObserverEfficiency ?? settings.ObserverEfficiency ?? modelled?.Efficiency ?? 1);
        double? fishDays = series.Surveys.Length > 0 ? AreaUnderCurve.Trapezoidal(series.Surveys, life) : null;
        var gaussian = AreaUnderCurve.Gaussian(series.Surveys);
        var key = series.Key;
        return new AucRow(
            key.Stream,
            key.Species,
            key.Method,
            key.Year,
            series.Surveys.Length,
            series.Peak,
            fishDays,
            fishDays / daysSeen,
            gaussian?.FishDays / daysSeen,
            gaussian?.Se / daysSeen
        );
    }

    private sealed record AucRow(
        string? Stream,
        string? Species,
        string? Method,
        int Year,
        int Surveys,
        double PeakCount,
        double? FishDays,
        double? Trapezoidal,
        double? Gaussian,
        double? GaussianSe
    );
}
