using System.ComponentModel;

namespace Pipeline.Sdk.Models;

/// <summary>
/// A model whose groups are independent once the hyperparameters are known. For <c>hyper-mle</c>, and for empirical Bayes in
/// <c>mcmc</c>. <see cref="Hierarchies.HierarchicalModel"/> builds one from a likelihood by group.
/// </summary>
[Description("a hyperdistribution")]
public interface IHierarchicalModel : IBayesianModel
{
    /// <summary>The labels of the groups.</summary>
    IReadOnlyList<string> Members { get; }

    /// <summary>Those that are free.</summary>
    /// <exception cref="Findings.InputException">With these settings the groups are not independent.</exception>
    IReadOnlyList<FreeParameter> Hyperparameters { get; }

    /// <summary>Hyperparameters that match the moments of the groups' separate estimates, of which any may be absent.</summary>
    double[] MomentEstimates(IReadOnlyDictionary<string, double> separate);

    /// <summary>The model with its hyperparameters known.</summary>
    IBayesianModel Given(double[] hyper);

    /// <summary>What <see cref="LogDensity"/> needs of one group, from a draw of <see cref="Given"/>'s quantities.</summary>
    double[] Latent(int member, double[] draw);

    /// <summary>The log joint density of a group's parameters and data, less any terms that are free of the hyperparameters.</summary>
    Func<double[], double> LogDensity(int member, double[] hyper);
}
