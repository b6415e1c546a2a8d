using System.ComponentModel;
using Pipeline.Plugins.Depensation.Stocks;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation.Profiles;

internal enum Sigma
{
    Profiled,
    Fixed,
}

internal sealed record ProfilesSettings
{
    [Description("Equal cells over the range of q. Each is profiled at its midpoint.")]
    [Limits(AtLeast = 20, AtMost = 2000)]
    public int Cells { get; init; } = 100;

    [Description("Whether the error variance is at its best for each q, or held at the best fit's, as in the paper.")]
    public Sigma Sigma { get; init; } = Sigma.Profiled;
}

internal sealed class ProfilesStage : Stage<ProfilesSettings>
{
    /// <summary>exp(-3.84 / 2), where a 95% interval ends.</summary>
    public const double Cut = 0.1465000645;

    /// <summary>A profile that stays above this has no peak worth reporting.</summary>
    private const double Flat = 0.9;

    public override StageInfo Info { get; } =
        new("depensation.profiles", "Each stock's profile likelihood of q.")
        {
            Inputs = [Port.Model<DepensationModel>("model", "The stocks.")],
            Outputs =
            [
                new(
                    "estimates",
                    "q[STOCK], with its 95% profile interval. An end is null where the data set no limit."
                ),
                new(
                    "profiles",
                    "For each stock and cell: the likelihood, scaled to a maximum of 1, and the best z and d."
                ),
                new(
                    "stocks",
                    "For each stock: its pairs, the share below a tenth of its most spawners, and the fitted beta with its residual."
                ),
                new("left_out", "Every stock and row that was left out, and why."),
                new(
                    "fitted",
                    "Each pair, with the recruits of the best curve and of the standard curve of the same z."
                ),
            ],
        };

    protected override void Check(ProfilesSettings settings, IStageInputs inputs)
    {
        if (settings.Sigma == Sigma.Fixed && inputs.Model<DepensationModel>("model").Settings.Errors == ErrorForm.Ar1)
            throw new InputException(
                Place.InSetting("sigma"),
                "under AR(1) errors the variance moves with rho, so it cannot be held. Set 'sigma: profiled'."
            );
    }

    protected override void Run(ProfilesSettings settings, IStageContext context)
    {
        var model = context.Model<DepensationModel>("model");
        var cells = new Cells(settings.Cells, model.Curve.HighestQ);
        var profiler = new Profiler(model, cells, settings.Sigma == Sigma.Fixed);
        var profiles = context.Workers.Map(model.Stocks.Count, i =>
        {
            context.Progress((double)i / model.Stocks.Count, "profiling");
            return profiler.Of(model.Stocks[i]);
        });

        var estimates = Array.ConvertAll(profiles, profile => Describe(cells, profile));
        context.Write("estimates", Table.From(estimates));
        context.Write("profiles", ProfileTable.Write(cells, profiles));
        context.Write("stocks", Table.From(context.Workers.Map(profiles.Length, i => StockRow.Of(cells, profiles[i]))));
        context.Write("left_out", Table.From(model.LeftOut));
        var fitted = profiles.SelectMany(profile => Fitted(model, profile)).ToList();
        context.Write("fitted", Table.From(fitted));
        foreach (var figure in ProfileFigures.ByTaxon(cells, profiles, fitted.ToLookup(row => row.Stock)))
            context.Draw(figure);

        var bounded = estimates.Count(row => row.Lower is not null || row.Upper is not null);
        context.Conclude(
            [
                $"Of {Words.Count(profiles.Length, "stock")}, the data bound q in {bounded}: below 1 in {estimates.Count(row => row.Upper < 1)}, and above 1 in {estimates.Count(row => row.Lower > 1)}.",
            ],
            estimates
        );
        if (profiles.Where((_, i) => estimates[i].Value is null).ToList() is { Count: > 0 } flat)
            context.Report(
                Finding.Note(
                    "flat-profile",
                    $"the data say next to nothing of q in {Words.List(flat.Select(profile => profile.Stock.Name))}, so the estimate is null."
                )
            );
        if (profiles.Where(profile => profile.Likelihood.Sum() < 2.5).ToList() is { Count: > 0 } sharp)
            context.Report(
                Finding.Warning(
                    "narrow-profile",
                    $"the profile is hardly wider than a cell in {Words.List(sharp.Select(profile => profile.Stock.Name))}. Raise 'cells'."
                )
            );
    }

    /// <summary>The peak is that of a parabola through three cells, and the interval spans every cell above the cut.</summary>
    private static Estimate Describe(Cells cells, Profile profile)
    {
        var y = profile.Likelihood;
        var peak = Cells.Peak(y);
        var bend = peak > 0 && peak < y.Length - 1 ? 2 * y[peak] - y[peak - 1] - y[peak + 1] : 0;
        var (first, last) = (Array.FindIndex(y, value => value > Cut), Array.FindLastIndex(y, value => value > Cut));
        return new Estimate
        {
            Parameter = $"q[{profile.Stock.Name}]",
            Value =
                y.Min() > Flat
                    ? null
                    : cells.Midpoints[peak]
                        + (bend > 1e-6 ? cells.Width * (y[peak + 1] - y[peak - 1]) / (2 * bend) : 0),
            Lower =
                first == 0 ? null : cells.Midpoints[first] - cells.Width * (y[first] - Cut) / (y[first] - y[first - 1]),
            Upper =
                last == y.Length - 1
                    ? null
                    : cells.Midpoints[last] + cells.Width * (y[last] - Cut) / (y[last] - y[last + 1]),
        };
    }

    private static IEnumerable<FittedRow> Fitted(DepensationModel model, Profile profile)
    {
        var residuals = new Residuals(profile.Stock, model.Curve);
        var shape = profile.Shapes[Cells.Peak(profile.Likelihood)];
        var best = residuals.About(shape).ToArray();
        var standard = residuals.About(shape with { D = 1 }).ToArray();
        var level = best.Average();
        return profile.Stock.Pairs.Select(
            (pair, i) =>
                new FittedRow(
                    profile.Stock.Name,
                    pair.Year,
                    pair.Spawners,
                    pair.Recruits,
                    pair.Recruits * Numerics.Functions.Portable.Exp(level - best[i]),
                    pair.Recruits * Numerics.Functions.Portable.Exp(level - standard[i])
                )
        );
    }

    private sealed record StockRow(
        string Stock,
        string Taxon,
        int Pairs,
        double MostSpawners,
        double LowShare,
        double PDepensation,
        double BetaU,
        double BetaV,
        double BetaResidual
    )
    {
        public static StockRow Of(Cells cells, Profile profile)
        {
            var (stock, beta) = (profile.Stock, BetaFit.Of(cells, profile.Likelihood));
            return new StockRow(
                stock.Name,
                stock.Taxon,
                stock.Pairs.Length,
                stock.MostSpawners,
                stock.LowShare,
                cells.Below(Cells.Normalised(profile.Likelihood), 1),
                beta.U,
                beta.V,
                beta.Residual
            );
        }
    }
}
