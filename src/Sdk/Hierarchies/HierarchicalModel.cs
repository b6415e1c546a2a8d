using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// The base class for a model of several groups, such as years or stocks, that have the same parameters. Each parameter
/// varies between the groups by its own <see cref="Hyperdistribution"/>. Derive from this and give only the groups'
/// likelihoods, and the model gets <c>mle</c>, <c>hyper-mle</c>, and both empirical and full Bayes from <c>mcmc</c>.
/// </summary>
public class HierarchicalModel : IGroupedModel, IHierarchicalModel
{
    private readonly IReadOnlyDictionary<string, double>[] covariatesByMember;

    /// <summary>Each group's parameters, in the order of <see cref="DrawIndex"/>.</summary>
    private readonly IReadOnlyList<Quantity> groupQuantities;

    /// <summary>Joins groups into a hierarchy.</summary>
    /// <param name="groupName">What a group is, such as <c>year</c>.</param>
    /// <param name="groups">One with an obstacle is left out of the hierarchy. At least one must have none.</param>
    /// <param name="distributions">One for each of a group's parameters, in their order. None may be fixed.</param>
    /// <param name="covariatesOf">Gives, from a group's label, the covariates that the distributions name.</param>
    public HierarchicalModel(
        string groupName,
        IReadOnlyList<ILikelihoodGroup> groups,
        IReadOnlyList<Hyperdistribution> distributions,
        Func<string, IReadOnlyDictionary<string, double>>? covariatesOf = null
    )
    {
        GroupName = groupName;
        Groups = groups;
        Included = [.. groups.Where(group => group.Obstacle is null)];

        var noCovariates = new Dictionary<string, double>();
        covariatesByMember = [.. Included.Select(group => covariatesOf?.Invoke(group.Label) ?? noCovariates)];
        Terms = CreateTerms(Included[0].Parameters, distributions);

        Hyperparameters = [.. Terms.SelectMany(term => term.Free).Select(hyperparameter => hyperparameter.Search)];
        groupQuantities = [.. Terms.SelectMany(QuantitiesByMember)];
        Quantities = [.. groupQuantities, .. Hyperparameters.Select(hyperparameter => hyperparameter.Quantity)];
    }

    /// <inheritdoc/>
    public string GroupName { get; }

    /// <summary>All the groups, including those that an obstacle keeps out of the hierarchy.</summary>
    public IReadOnlyList<IGroup> Groups { get; }

    /// <inheritdoc/>
    public IReadOnlyList<string> Members => [.. Included.Select(group => group.Label)];

    /// <summary>The hyperparameters that are not fixed: for each parameter, its omega, omega2 and slopes.</summary>
    public IReadOnlyList<FreeParameter> Hyperparameters { get; }

    /// <summary>What a draw holds: each parameter in every member in turn, and then the hyperparameters.</summary>
    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>The parameters of the groups that an obstacle keeps out of the hierarchy.</summary>
    public IReadOnlyList<Quantity> Unestimated => [.. Groups.Except(Included).SelectMany(QuantitiesOf)];

    /// <summary>The groups that have no obstacle. A "member" is an index into these.</summary>
    internal ILikelihoodGroup[] Included { get; }

    /// <summary>One for each of a group's parameters.</summary>
    internal HyperTerm[] Terms { get; }

    /// <inheritdoc/>
    public IChain StartChain(RandomStream random) => new HierarchicalChain(this, knownHyper: null, random);

    /// <inheritdoc/>
    public IBayesianModel Given(double[] hyper)
    {
        CheckSigns(hyper);
        return new WithKnownHyperparameters(this, hyper);
    }

    /// <inheritdoc/>
    public double[] MomentEstimates(IReadOnlyDictionary<string, double> separate)
    {
        var hyper = new List<double>();
        foreach (var term in Terms)
        {
            var names = QuantitiesByMember(term).Select(quantity => quantity.Name);
            var estimates = names.Where(separate.ContainsKey).Select(name => separate[name]);
            hyper.AddRange(MomentMatching.Match(term, estimates));
        }

        return [.. hyper];
    }

    /// <summary>
    /// The sufficient statistics of one member's parameters in a draw. They are not the parameters' values, and are
    /// meant only for the function that <see cref="LogDensity"/> returns.
    /// </summary>
    public double[] Latent(int member, double[] draw)
    {
        var latent = new double[SufficientStatistics.Size * Terms.Length];
        for (var term = 0; term < Terms.Length; term++)
        {
            var value = draw[DrawIndex(term, member)];
            Terms[term].Support.StatisticsOf(value).WriteTo(latent, term);
        }

        return latent;
    }

    /// <inheritdoc/>
    public Func<double[], double> LogDensity(int member, double[] hyper)
    {
        var densities = Array.ConvertAll(Terms, term => Density(term, member, hyper));
        return latent =>
        {
            var sum = 0.0;
            for (var term = 0; term < densities.Length; term++)
                sum += densities[term].LogDensity(SufficientStatistics.ReadFrom(latent, term));
            return sum;
        };
    }

    /// <summary>
    /// Draws the parameters of a group not yet seen, such as next year. Each parameter has a random stream of its own,
    /// so changing one's distribution does not change the draws of the others.
    /// </summary>
    /// <param name="hyper">The values of <see cref="Hyperparameters"/>.</param>
    /// <param name="groupCovariates">The new group's covariates, by name.</param>
    /// <exception cref="InputException">A hyperparameter that must be above 0 is not.</exception>
    public double[] DrawGroup(double[] hyper, IReadOnlyDictionary<string, double> groupCovariates, Seed seed)
    {
        CheckSigns(hyper);
        var values = new double[Terms.Length];
        for (var i = 0; i < Terms.Length; i++)
        {
            var density = Terms[i].Density(hyper, groupCovariates);
            values[i] = density.Draw(seed.For(Terms[i].Name).Open());
        }

        return values;
    }

    /// <summary>Warns of draws that press on the top of a beta distribution. Override it to add other checks.</summary>
    public virtual IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) =>
        HierarchyReview.PressedBounds(this, draws);

    /// <summary>Where a draw holds one member's value of one parameter.</summary>
    internal int DrawIndex(int term, int member) => term * Included.Length + member;

    internal GroupDensity Density(HyperTerm term, int member, double[] hyper) =>
        term.Density(hyper, covariatesByMember[member]);

    private static IEnumerable<Quantity> QuantitiesOf(IGroup group) =>
        group.Parameters.Select(parameter => parameter.Quantity.In(group.Label));

    private IEnumerable<Quantity> QuantitiesByMember(HyperTerm term) =>
        Included.Select(group => term.Parameter.Quantity.In(group.Label));

    private HyperTerm[] CreateTerms(
        IReadOnlyList<FreeParameter> parameters,
        IReadOnlyList<Hyperdistribution> distributions
    )
    {
        var terms = new List<HyperTerm>();
        var freeSoFar = 0;
        foreach (var (parameter, distribution) in parameters.Zip(distributions))
        {
            var term = new HyperTerm(parameter, distribution, covariatesByMember, freeSoFar);
            terms.Add(term);
            freeSoFar += term.Free.Count;
        }

        return [.. terms];
    }

    /// <summary>Users can type hyperparameters into a table, so they may be out of range.</summary>
    private void CheckSigns(double[] hyper)
    {
        foreach (var (hyperparameter, value) in Hyperparameters.Zip(hyper))
        {
            if (hyperparameter.IsLog && !(value > 0))
            {
                var name = hyperparameter.Quantity.Name;
                throw new InputException(null, $"{name} is given as {value}, but must be above 0. Correct it.");
            }
        }
    }

    /// <summary>The model for empirical Bayes, in which only the groups' parameters are sampled.</summary>
    private sealed class WithKnownHyperparameters(HierarchicalModel model, double[] hyper) : IBayesianModel
    {
        public IReadOnlyList<Quantity> Quantities => model.groupQuantities;

        public IReadOnlyList<Quantity> Unestimated => model.Unestimated;

        public IChain StartChain(RandomStream random) => new HierarchicalChain(model, hyper, random);

        public IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) =>
            model.Review(draws).Concat(HierarchyReview.MisfittingSpreads(model, hyper, draws));
    }
}
