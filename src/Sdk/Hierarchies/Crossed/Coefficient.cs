namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>Omega or a slope: a hyperparameter that adds a multiple of itself to each member's mean.</summary>
/// <param name="multipleOf">Gives 1 for omega, and for a slope the covariate's distance from its average.</param>
internal sealed class Coefficient(
    Hyperparameter hyperparameter,
    Func<CrossedMember, double> multipleOf,
    IReadOnlyList<CrossedMember> members
)
{
    public Hyperparameter Hyperparameter => hyperparameter;

    /// <summary>One for each member.</summary>
    public double[] Multiples { get; } = [.. members.Select(multipleOf)];

    public double MultipleOf(CrossedMember member) => multipleOf(member);
}
