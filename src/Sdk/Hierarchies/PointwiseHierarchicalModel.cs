using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// A <see cref="HierarchicalModel"/> whose groups give each observation's likelihood. Derive from this instead, and
/// <c>compare</c> can rank the model's fits too, whether they are empirical or fully Bayesian.
/// </summary>
public class PointwiseHierarchicalModel : HierarchicalModel, IPointwiseModel
{
    /// <summary>Joins groups into a hierarchy, with the same arguments as <see cref="HierarchicalModel"/>.</summary>
    public PointwiseHierarchicalModel(
        string groupName,
        IReadOnlyList<IPointwiseGroup> groups,
        IReadOnlyList<Hyperdistribution> distributions,
        Func<string, IReadOnlyDictionary<string, double>>? covariatesOf = null
    )
        : base(groupName, groups, distributions, covariatesOf) { }

    /// <summary>The observations of one member after another.</summary>
    public IReadOnlyList<DataPoint> Points => [.. Included.Cast<IPointwiseGroup>().SelectMany(group => group.Points)];

    /// <inheritdoc/>
    public PointFit[] Fit(double[] draw)
    {
        var fits = new List<PointFit>();
        foreach (var (member, group) in Included.Cast<IPointwiseGroup>().Index())
        {
            double[] values = [.. Terms.Select((_, term) => draw[DrawIndex(term, member)])];
            fits.AddRange(group.Fit(values));
        }

        return [.. fits];
    }

    internal override IBayesianModel Hold(double[] hyper) => new PointwiseWithKnownHyperparameters(this, hyper);

    /// <summary>A draw holds the groups' parameters in the same places, with or without hyperparameters.</summary>
    private sealed class PointwiseWithKnownHyperparameters : WithKnownHyperparameters, IPointwiseModel
    {
        private readonly PointwiseHierarchicalModel model;

        public PointwiseWithKnownHyperparameters(PointwiseHierarchicalModel model, double[] hyper)
            : base(model, hyper) => this.model = model;

        public IReadOnlyList<DataPoint> Points => model.Points;

        public PointFit[] Fit(double[] draw) => model.Fit(draw);
    }
}
