namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>What a <see cref="CrossedHierarchy"/> knows of one member, such as one stream in one year.</summary>
/// <param name="Groups">The label of its group in each <see cref="Grouping"/>, by the grouping's name.</param>
/// <param name="Covariates">Its covariates, by name.</param>
public sealed record CrossedMember(
    IReadOnlyDictionary<string, string> Groups,
    IReadOnlyDictionary<string, double> Covariates
);
