using System.ComponentModel;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>hyper-mle</c>, and for empirical Bayes in <c>mcmc</c>: a model whose groups are independent once
/// the hyperparameters are known. <see cref="Hierarchies.HierarchicalModel"/> builds one from each group's likelihood,
/// so implement this yourself only for a hierarchy of another form.
/// </summary>
[Description("a hyperdistribution")]
public interface IHierarchicalModel : IBayesianModel
{
    /// <summary>The labels of the groups in the hierarchy. A <c>member</c> is an index into these.</summary>
    IReadOnlyList<string> Members { get; }

    /// <summary>The hyperparameters that are not fixed. Every array <c>hyper</c> follows their order.</summary>
    /// <exception cref="Findings.InputException">With these settings the groups are not independent.</exception>
    IReadOnlyList<FreeParameter> Hyperparameters { get; }

    /// <summary>A first guess at the hyperparameters, which matches the moments of the groups' own estimates.</summary>
    /// <param name="separate">Estimates from fitting each group alone, by quantity name. Any may be absent.</param>
    double[] MomentEstimates(IReadOnlyDictionary<string, double> separate);

    /// <summary>The model with its hyperparameters held at known values.</summary>
    IBayesianModel Given(double[] hyper);

    /// <summary>
    /// Takes from a draw whatever <see cref="LogDensity"/> needs to know of one group, in a form of the model's choice.
    /// </summary>
    /// <param name="draw">The values of the quantities of a model from <see cref="Given"/>.</param>
    double[] Latent(int member, double[] draw);

    /// <summary>
    /// Makes a function from a result of <see cref="Latent"/> to the log joint density of that group's parameters and
    /// data. It may leave out any terms that do not depend on the hyperparameters.
    /// </summary>
    Func<double[], double> LogDensity(int member, double[] hyper);
}
