using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>Fits one group, and withholds each error that would mislead.</summary>
internal sealed class GroupFitter(IGroup group, MleSettings settings, Seed seed, Workers workers)
{
    /// <summary>A profile interval that reaches this many times as far as the standard error implies shows a likelihood far from quadratic.</summary>
    private const double FlatBeyond = 2;

    private const int MostRestarts = 4;

    private const string TooFlat =
        "the likelihood is too flat in {0} for a standard error. Go by the profile interval, whose end is null if it lies past the parameter's bound.";
    private const string Unvouched =
        "no standard error is given for {0}, where the likelihood is flat or another parameter is on a bound. A profile can give an interval.";

    private readonly List<Doubt> doubts = [];

    private Surface Surface => field ??= Surface.Of(group);

    private Coordinates Coordinates => Surface.Coordinates;

    public GroupFit Fit()
    {
        if (group.Obstacle is { } obstacle)
            return Unfitted(obstacle);
        if (group.ObservationCount < group.Parameters.Count)
            return Unfitted($"there are fewer observations than the {group.Parameters.Count} parameters");

        try
        {
            var searches = Search(Coordinates.Box, Coordinates.Start);
            return searches.MinBy(search => search.Cost) is { Cost: < double.PositiveInfinity } best
                ? Describe(best, searches)
                : Unfitted("the likelihood is zero at every start");
        }
        catch (ArithmeticException fault)
        {
            return Unfitted($"the model failed ({fault.Message.TrimEnd('.')})");
        }
    }

    private GroupFit Unfitted(string reason) =>
        new(
            group,
            [.. group.Parameters.Select(parameter => new ParameterFit(parameter.Quantity.In(group.Label)))],
            [
                new Doubt(
                    "not-fitted",
                    $"{{0}} cannot be fitted alone, because {reason}. The estimates are null.",
                    group.Label
                ),
            ]
        );

    private Minimum[] Search(Box box, double[] first)
    {
        var random = seed.For("starts").Open();
        return
        [
            .. Enumerable
                .Range(0, settings.Starts)
                .Select(i =>
                    Minimise(i == 0 ? first : [.. Coordinates.Start.Select(x => x + random.NextNormal())], box)
                ),
        ];
    }

    private Minimum Minimise(double[] start, Box box)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        return Surface.Minimise(start, box);
    }

    private bool IsBetter(Minimum fit, Minimum than) => Surface.LogLikelihood(fit) - Surface.LogLikelihood(than) > 1e-3;

    private GroupFit Describe(Minimum best, Minimum[] searches)
    {
        var special = group
            .Hypotheses.Select(hypothesis =>
                Search(
                        Coordinates.Box.Fixing(
                            hypothesis.Parameter,
                            Coordinates.Of(hypothesis.Parameter, hypothesis.Value)
                        ),
                        best.Point
                    )
                    .MinBy(fit => fit.Cost)!
            )
            .ToList();

        // A special case or a profile may come upon a better optimum than any start did.
        var lowest = special.Prepend(best).MinBy(fit => fit.Cost)!;
        ParameterFit[] parameters;
        var restarts = 0;
        do
        {
            best = lowest == best ? best : Minimise(lowest.Point, Coordinates.Box);
            doubts.Clear();
            parameters = Errors(best, out lowest);
        } while (IsBetter(lowest, best) && ++restarts < MostRestarts);

        var agreeing = searches.Count(search => search.Cost < double.PositiveInfinity && !IsBetter(best, search));
        if (!best.Converged || IsBetter(lowest, best))
            doubts.Add(
                new Doubt(
                    "not-converged",
                    "the search for {0} was still improving when it ended, so the fit may not be the best. Narrow the bounds.",
                    group.Label
                )
            );
        var derived = group
            .Derive(Coordinates.Values(best.Point))
            .Select(pair => new ParameterFit(pair.Key.In(group.Label)) { Value = pair.Value });
        return new GroupFit(group, [.. Bootstrap(parameters, best), .. derived], doubts)
        {
            LogLikelihood = Surface.LogLikelihood(best),
            Sigma = Surface.Sigma(best),
            StartsAgreeing = agreeing,
            Tests = [.. group.Hypotheses.Zip(special, (hypothesis, fit) => Test(hypothesis, fit, best))],
        };
    }

    private HypothesisTest Test(Hypothesis hypothesis, Minimum special, Minimum best)
    {
        var statistic = Math.Max(0, 2 * (Surface.LogLikelihood(best) - Surface.LogLikelihood(special)));
        return new HypothesisTest(
            hypothesis.Name,
            Surface.LogLikelihood(special),
            statistic,
            2 * Normal.Cdf(-Math.Sqrt(statistic))
        );
    }

    private ParameterFit[] Errors(Minimum best, out Minimum lowest)
    {
        lowest = best;
        var fits = group
            .Parameters.Select(
                (parameter, i) =>
                    new ParameterFit(parameter.Quantity.In(group.Label)) { Value = Coordinates.Value(i, best.Point[i]) }
            )
            .ToArray();
        var isFree = best.Point.Select((x, i) => !Coordinates.IsOnBound(i, x)).ToArray();
        doubts.AddRange(
            fits.Where((_, i) => !isFree[i])
                .Select(fit => new Doubt(
                    "on-bound",
                    "the best fit puts {0} on a bound, so the bound made that estimate and it has no standard error.",
                    fit.Quantity.Name
                ))
        );
        if (double.IsNaN(Surface.Limit(best)))
        {
            doubts.Add(
                new Doubt(
                    "too-few-observations",
                    "{0} cannot have errors or a bootstrap, because the fit leaves no residuals to measure them by.",
                    group.Label
                )
            );
            return fits;
        }

        var errors = Curvature.StandardErrors(Surface.Information(best, isFree), isFree);
        var profile = new Profile(Minimise, Coordinates.Box, best, Surface.Limit(best));
        var reach = Surface.Reach;
        for (var i = 0; i < fits.Length; i++)
        {
            var x = best.Point[i];
            var halfWidth = reach * errors[i];

            // With a neighbour held on its bound, only a profile can vouch for the Hessian.
            var isSound = double.IsFinite(halfWidth) && (settings.Profile || isFree.All(free => free));
            var isFlat = isFree[i];
            if (settings.Profile)
            {
                var step = double.MinNumber(halfWidth, 1);
                var ends = new Interval(
                    Coordinates.Value(i, profile.End(i, -step)),
                    Coordinates.Value(i, profile.End(i, step))
                );
                isSound &=
                    Math.Max(fits[i].Value - ends.Lower, ends.Upper - fits[i].Value)
                    <= FlatBeyond * halfWidth * Coordinates.Slope(i, x);
                fits[i] = fits[i] with { Profile = ends };

                // On a bound, the likelihood is flat unless the interval's other end is close by.
                isFlat |= !(Math.Abs(Coordinates.Of(i, double.MaxNumber(ends.Lower, ends.Upper)) - x) < FlatBeyond);
            }

            if (isSound)
                fits[i] = fits[i] with
                {
                    Se = errors[i] * Coordinates.Slope(i, x),
                    Hessian = new(Bounded(i, x - halfWidth), Bounded(i, x + halfWidth)),
                };
            else if (isFlat)
                doubts.Add(new Doubt("flat-likelihood", settings.Profile ? TooFlat : Unvouched, fits[i].Quantity.Name));
        }

        lowest = profile.Lowest;
        return fits;

        double Bounded(int i, double x) =>
            Coordinates.Value(i, x) is var end && end >= group.Parameters[i].Lower && end <= group.Parameters[i].Upper
                ? end
                : double.NaN;
    }

    private ParameterFit[] Bootstrap(ParameterFit[] fits, Minimum best)
    {
        if (settings.Bootstrap == 0 || double.IsNaN(Surface.Sigma(best)) || group is not ILeastSquaresGroup squares)
            return fits;

        if (group.ObservationCount < 3 * fits.Length)
        {
            doubts.Add(
                new Doubt(
                    "narrow-bootstrap",
                    "the bootstrap intervals of {0} are too narrow, because with under three observations for each parameter the fit absorbs much of the error. Prefer the profile intervals.",
                    group.Label
                )
            );
        }

        var summaries = ResidualBootstrap.Run(squares, best.Point, settings.Bootstrap, seed.For("bootstrap"), workers);
        return [.. fits.Zip(summaries, (fit, summary) => fit with { Bootstrap = summary })];
    }
}
