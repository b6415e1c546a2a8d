using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// Groups with the same parameters, each of which has a hyperdistribution of its own. A model that derives from this gives only its
/// groups' likelihoods, and gets <c>mle</c>, <c>hyper-mle</c>, and both empirical and full Bayes from <c>mcmc</c>.
/// </summary>
public class HierarchicalModel : IGroupedModel, IHierarchicalModel
{
    private readonly IReadOnlyDictionary<string, double>[] covariates;

    /// <param name="groups">One with an obstacle is left out of the hierarchy. At least one must have none.</param>
    /// <param name="distributions">In the order of each group's parameters. None is fixed.</param>
    /// <param name="covariatesOf">A group's values of the covariates that the distributions name, by its label.</param>
    public HierarchicalModel(
        string groupName,
        IReadOnlyList<ILikelihoodGroup> groups,
        IReadOnlyList<Hyperdistribution> distributions,
        Func<string, IReadOnlyDictionary<string, double>>? covariatesOf = null
    )
    {
        (GroupName, Groups) = (groupName, groups);
        Included = [.. groups.Where(group => group.Obstacle is null)];
        covariates =
        [
            .. Included.Select(group => covariatesOf?.Invoke(group.Label) ?? new Dictionary<string, double>()),
        ];
        var terms = new List<HyperTerm>();
        foreach (var (parameter, distribution) in Included[0].Parameters.Zip(distributions))
            terms.Add(new HyperTerm(parameter, distribution, covariates, terms.Sum(term => term.Free.Count)));
        Terms = [.. terms];
        Hyperparameters = [.. terms.SelectMany(term => term.Free).Select(free => free.Search)];
        GroupQuantities =
        [
            .. terms.SelectMany(term => Included.Select(group => term.Parameter.Quantity.In(group.Label))),
        ];
        Quantities = [.. GroupQuantities, .. Hyperparameters.Select(parameter => parameter.Quantity)];
    }

    public string GroupName { get; }

    public IReadOnlyList<IGroup> Groups { get; }

    public IReadOnlyList<string> Members => [.. Included.Select(group => group.Label)];

    public IReadOnlyList<FreeParameter> Hyperparameters { get; }

    public IReadOnlyList<Quantity> Quantities { get; }

    public IReadOnlyList<Quantity> Unestimated =>
        [
            .. Groups
                .Except(Included)
                .SelectMany(group => group.Parameters.Select(parameter => parameter.Quantity.In(group.Label))),
        ];

    internal ILikelihoodGroup[] Included { get; }

    internal HyperTerm[] Terms { get; }

    /// <summary>By parameter, then by group.</summary>
    private IReadOnlyList<Quantity> GroupQuantities { get; }

    public IChain StartChain(RandomStream random) => new HierarchicalChain(this, null, random);

    public IBayesianModel Given(double[] hyper) => new Conditioned(this, Checked(hyper));

    public double[] MomentEstimates(IReadOnlyDictionary<string, double> separate) =>
        [
            .. Terms.SelectMany(term =>
                term.Moments(
                    Members
                        .Select(label => term.Parameter.Quantity.In(label).Name)
                        .Where(separate.ContainsKey)
                        .Select(name => separate[name])
                )
            ),
        ];

    public double[] Latent(int member, double[] draw)
    {
        var statistics = new double[2 * Terms.Length];
        for (var i = 0; i < Terms.Length; i++)
            Terms[i].WriteStatistics(draw[i * Included.Length + member], statistics.AsSpan(2 * i));
        return statistics;
    }

    public Func<double[], double> LogDensity(int member, double[] hyper)
    {
        var densities = Array.ConvertAll(Terms, term => Density(term, member, hyper));
        return statistics =>
        {
            var sum = 0.0;
            for (var i = 0; i < densities.Length; i++)
                sum += densities[i].Log(statistics[2 * i], statistics[2 * i + 1]);
            return sum;
        };
    }

    /// <summary>The parameters of a group not yet seen. Each has a stream of its own, so changing one's distribution moves no other.</summary>
    public double[] DrawGroup(double[] hyper, IReadOnlyDictionary<string, double> groupCovariates, Seed seed) =>
        [
            .. Terms.Select(term =>
                term.Density(Checked(hyper), groupCovariates).Draw(seed.For(term.Parameter.Quantity.Name).Open())
            ),
        ];

    public virtual IEnumerable<Finding> Review(IReadOnlyList<double[]> draws)
    {
        var pressed = Terms
            .SelectMany(
                (term, i) =>
                    Enumerable
                        .Range(i * Included.Length, Included.Length)
                        .Where(index =>
                            term.Family == HyperFamily.Beta
                            && term.Upper != term.Parameter.Upper
                            && draws.Count(draw => draw[index] > 0.98 * term.Upper) > 0.05 * draws.Count
                        )
            )
            .ToList();
        if (pressed.Count > 0)
        {
            yield return Finding.Warning(
                "hyperdistribution-bound",
                $"the top of its beta distribution holds back {Words.List(pressed.Select(index => Quantities[index].Name))}. Raise that distribution's 'upper'."
            );
        }
    }

    internal GroupDensity Density(HyperTerm term, int member, double[] hyper) =>
        term.Density(hyper, covariates[member]);

    /// <summary>A fixed scale has units. In the wrong ones the groups' own estimates hardly change, but a group to come is badly drawn.</summary>
    private IEnumerable<Finding> Misfits(double[] hyper, IReadOnlyList<double[]> draws)
    {
        foreach (var (i, term) in Terms.Index().Where(term => term.Item.HasSetSpread && Included.Length > 2))
        {
            var (density, random) = (Density(term, 0, hyper), new Seed(0).Open());
            var implied = Sample.Variance([
                .. Enumerable.Range(0, 2000).Select(_ => term.Coordinate(density.Draw(random))).Where(double.IsFinite),
            ]);
            var seen = draws.Average(draw =>
                Sample.Variance([.. draw.Skip(i * Included.Length).Take(Included.Length).Select(term.Coordinate)])
            );
            var below = Gamma.Cdf((Included.Length - 1) * seen / implied / 2, (Included.Length - 1) / 2.0);
            if (below is < 0.02 or > 0.995)
            {
                yield return Finding.Warning(
                    "hyperdistribution-misfit",
                    $"{term.Parameter.Quantity.Name} varies {Words.Number(Math.Sqrt(seen / implied), 2)} times as much between groups as its distribution does, so simulated futures will be wrong. "
                        + "Its fixed 'omega2' may be for other units. Change it, or give a 'family' with no 'omega2' to estimate it."
                );
            }
        }
    }

    private double[] Checked(double[] hyper)
    {
        foreach (
            var (parameter, value) in Hyperparameters.Zip(hyper).Where(pair => pair.First.IsLog && !(pair.Second > 0))
        )
            throw new InputException(
                null,
                $"{parameter.Quantity.Name} is given as {value}, but must be above 0. Correct it."
            );
        return hyper;
    }

    private sealed class Conditioned(HierarchicalModel model, double[] hyper) : IBayesianModel
    {
        public IReadOnlyList<Quantity> Quantities => model.GroupQuantities;

        public IReadOnlyList<Quantity> Unestimated => model.Unestimated;

        public IChain StartChain(RandomStream random) => new HierarchicalChain(model, hyper, random);

        public IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) =>
            model.Review(draws).Concat(model.Misfits(hyper, draws));
    }
}
