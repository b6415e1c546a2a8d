using System.Diagnostics.CodeAnalysis;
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

    /// <summary>Those at the first hyperparameters that are held, which later rounds of a search reuse.</summary>
    private BestModes? bestModes;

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
        SetDistributions(distributions);
        groupQuantities = [.. Terms.SelectMany(QuantitiesByMember)];
    }

    /// <inheritdoc/>
    public string GroupName { get; }

    /// <summary>All the groups, including those that an obstacle keeps out of the hierarchy.</summary>
    public IReadOnlyList<IGroup> Groups { get; private set; }

    /// <inheritdoc/>
    public IReadOnlyList<string> Members => [.. Included.Select(group => group.Label)];

    /// <summary>Those that are not fixed of each parameter's omega, omega2, slopes and correlation.</summary>
    public IReadOnlyList<FreeParameter> Hyperparameters { get; private set; }

    /// <summary>What a draw holds: each parameter in every member in turn, and then the hyperparameters.</summary>
    public IReadOnlyList<Quantity> Quantities { get; private set; }

    /// <summary>The parameters of the groups that an obstacle keeps out of the hierarchy.</summary>
    public IReadOnlyList<Quantity> Unestimated => [.. Groups.Except(Included).SelectMany(QuantitiesOf)];

    /// <summary>The groups that have no obstacle. A "member" is an index into these.</summary>
    internal ILikelihoodGroup[] Included { get; private set; }

    /// <summary>One for each of a group's parameters.</summary>
    internal HyperTerm[] Terms { get; private set; }

    internal Correlations Correlations { get; private set; }

    /// <inheritdoc/>
    public IChain StartChain(RandomStream random) => new HierarchicalChain(this, knownHyper: null, random);

    /// <inheritdoc/>
    public IBayesianModel Given(double[] hyper)
    {
        CheckRanges(hyper);
        return Hold(hyper);
    }

    /// <summary>
    /// The model that takes its hyperparameters from a fit with these names. It is this one, unless <c>hyper-mle</c>
    /// chose some scales in place of the defaults. Those then join the <see cref="Hyperparameters"/> of a copy, which
    /// has the same class as this. Call it before reading hyperparameters from a table.
    /// </summary>
    /// <param name="fitted">The names of the fit's estimates, or of its columns of draws.</param>
    public HierarchicalModel Expecting(IReadOnlyCollection<string> fitted)
    {
        if (!Terms.Any(IsChosen))
            return this;

        return With([.. Terms.Select(DistributionOf)]);

        bool IsChosen(HyperTerm term) => term.HasDefaultScale && fitted.Contains(term.Omega2.Name);

        Hyperdistribution DistributionOf(HyperTerm term) =>
            IsChosen(term) ? term.Distribution.WithFittedOmega2(null) : term.Distribution;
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
        var density = Density(member, hyper);
        return latent => density.AddLogDensity(0, latent);
    }

    /// <summary>
    /// Draws the parameters of a group not yet seen, such as next year. Each parameter has a random stream of its own,
    /// so changing one's distribution does not change the draws of the others, unless they are correlated with it.
    /// </summary>
    /// <param name="hyper">The values of <see cref="Hyperparameters"/>.</param>
    /// <param name="groupCovariates">The new group's covariates, by name.</param>
    /// <exception cref="InputException">A hyperparameter that must be above 0 is not.</exception>
    public double[] DrawGroup(double[] hyper, IReadOnlyDictionary<string, double> groupCovariates, Seed seed)
    {
        CheckRanges(hyper);
        return Density(groupCovariates, hyper).Draw(Array.ConvertAll(Terms, term => seed.For(term.Name)));
    }

    /// <summary>
    /// Warns of draws that press on the top of a beta distribution, and of fixed scales that do not suit the groups.
    /// Override it to add other checks.
    /// </summary>
    public virtual IEnumerable<Finding> Review(IReadOnlyList<double[]> draws)
    {
        var pressedBounds = HierarchyReview.PressedBounds(this, draws);

        // Draws that lack the hyperparameters come from a model that holds them, which judges the scales itself.
        if (draws.Count == 0 || draws[0].Length == groupQuantities.Count)
            return pressedBounds;

        var means = Hyperparameters.Select((_, i) => draws.Average(draw => draw[groupQuantities.Count + i]));
        return pressedBounds.Concat(HierarchyReview.MisfittingSpreads(this, [.. means], draws));
    }

    /// <summary>A copy, of the same class, in which the parameters have other distributions.</summary>
    internal HierarchicalModel With(IReadOnlyList<Hyperdistribution> distributions)
    {
        var copy = Copy();
        copy.SetDistributions(distributions);
        return copy;
    }

    /// <summary>A copy in which the members have other data. Only what this class holds is replaced.</summary>
    internal HierarchicalModel WithMembers(ILikelihoodGroup[] members)
    {
        var copy = Copy();
        copy.Groups = members;
        copy.Included = members;
        return copy;
    }

    /// <summary>The model for empirical Bayes.</summary>
    internal virtual IBayesianModel Hold(double[] hyper) => new WithKnownHyperparameters(this, hyper);

    internal IReadOnlyDictionary<string, double> CovariatesOf(int member) => covariatesByMember[member];

    /// <summary>One parameter's name in each member, such as <c>survival[1986]</c>.</summary>
    internal IEnumerable<Quantity> QuantitiesByMember(HyperTerm term) =>
        Included.Select(group => term.Parameter.Quantity.In(group.Label));

    /// <summary>Where a draw holds one member's value of one parameter.</summary>
    internal int DrawIndex(int term, int member) => term * Included.Length + member;

    internal GroupDensity Density(HyperTerm term, int member, double[] hyper) =>
        term.Density(hyper, covariatesByMember[member]);

    internal JointDensity Density(int member, double[] hyper) => Density(covariatesByMember[member], hyper);

    private static IEnumerable<Quantity> QuantitiesOf(IGroup group) =>
        group.Parameters.Select(parameter => parameter.Quantity.In(group.Label));

    private HierarchicalModel Copy()
    {
        var copy = (HierarchicalModel)MemberwiseClone();
        copy.bestModes = null;
        return copy;
    }

    private JointDensity Density(IReadOnlyDictionary<string, double> covariates, double[] hyper) =>
        new(Array.ConvertAll(Terms, term => term.Density(hyper, covariates)), Correlations.At(hyper));

    [MemberNotNull(nameof(Terms), nameof(Correlations), nameof(Hyperparameters), nameof(Quantities))]
    private void SetDistributions(IReadOnlyList<Hyperdistribution> distributions)
    {
        Terms = CreateTerms(Included[0].Parameters, distributions);
        Correlations = new Correlations(Terms);
        Hyperparameters = [.. Terms.SelectMany(term => term.Free).Select(hyperparameter => hyperparameter.Search)];

        var hyperQuantities = Hyperparameters.Select(hyperparameter => hyperparameter.Quantity);
        Quantities = [.. Terms.SelectMany(QuantitiesByMember), .. hyperQuantities];
    }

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
    private void CheckRanges(double[] hyper)
    {
        Correlations.CheckRange(hyper);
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
    private protected class WithKnownHyperparameters(HierarchicalModel model, double[] hyper) : IBayesianModel
    {
        private readonly BestModes bestModes = model.bestModes ??= new(model, hyper);

        public IReadOnlyList<Quantity> Quantities => model.groupQuantities;

        public IReadOnlyList<Quantity> Unestimated => model.Unestimated;

        public IChain StartChain(RandomStream random) => new HierarchicalChain(model, hyper, random, bestModes);

        public IEnumerable<Finding> Review(IReadOnlyList<double[]> draws) =>
            model.Review(draws).Concat(HierarchyReview.MisfittingSpreads(model, hyper, draws));
    }
}
