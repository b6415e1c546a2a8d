using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;

namespace Pipeline.Stages.Mcmc;

/// <summary>
/// The Monte Carlo error that an empirical Bayes fit takes over from its hyperparameters, which also change with the
/// seed. The slope of a posterior mean in a hyperparameter is the quantity's posterior covariance with the slope of the
/// log hyperdensity, so the draws in hand give it. The hyperparameters' errors are taken to be independent.
/// </summary>
internal sealed class InheritedErrors
{
    /// <summary>The step of the central differences, as a share of the hyperparameter's Monte Carlo error.</summary>
    private const double Step = 0.01;

    /// <summary>
    /// An inherited error below this share of the chains' own would add under 12% to it, which is less than such an
    /// error is known to. It is left out, so that results which were right keep their bits.
    /// </summary>
    private const double NegligibleShare = 0.5;

    private readonly IHierarchicalModel model;
    private readonly double[][] draws;

    /// <summary>By hyperparameter and draw: the change in log hyperdensity for a change of one error.</summary>
    private readonly List<double[]> scores = [];

    /// <param name="port">Has the hyperparameters' estimates. Those with no <c>mcse</c> are taken as exact.</param>
    public InheritedErrors(IHierarchicalModel model, double[][] draws, ITableSource tables, string port)
    {
        this.model = model;
        this.draws = draws;

        var names = model.Hyperparameters.Select(parameter => parameter.Quantity.Name).ToList();
        var values = EstimateRow.Values(tables, port, names);
        var rows = tables.Rows<ErrorRow>(port);
        foreach (var (index, name) in names.Index())
        {
            if (rows.First(row => row.Parameter == name).Mcse is > 0 and { } error)
                scores.Add(Scores(values, index, error));
        }
    }

    /// <summary>The estimate with the inherited error added to its own.</summary>
    /// <param name="quantity">Its place in a draw.</param>
    public Estimate AddTo(Estimate estimate, int quantity)
    {
        if (estimate is not { Mcse: { } own, Sd: > 0 })
            return estimate;

        var values = Array.ConvertAll(draws, draw => draw[quantity]);
        var shifts = scores.Select(score => Sample.Covariance(values, score)).Where(double.IsFinite);
        var variance = shifts.Sum(shift => shift * shift);
        if (Math.Sqrt(variance) < NegligibleShare * own)
            return estimate;

        return estimate with
        {
            Mcse = Math.Sqrt(own * own + variance),
        };
    }

    private double[] Scores(double[] hyperparameters, int index, double error)
    {
        var byDraw = new double[draws.Length];
        for (var member = 0; member < model.Members.Count; member++)
        {
            var above = model.LogDensity(member, Shifted(Step));
            var below = model.LogDensity(member, Shifted(-Step));
            foreach (var (i, draw) in draws.Index())
            {
                var latent = model.Latent(member, draw);
                byDraw[i] += (above(latent) - below(latent)) / (2 * Step);
            }
        }

        return byDraw;

        double[] Shifted(double errors)
        {
            double[] shifted = [.. hyperparameters];
            shifted[index] += errors * error;
            return shifted;
        }
    }

    /// <summary>As much of a row of <c>hyper-mle</c>'s estimates as gives its Monte Carlo error.</summary>
    private sealed record ErrorRow
    {
        public required string Parameter { get; init; }

        public double? Mcse { get; init; }
    }
}
