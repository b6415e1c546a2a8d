namespace Pipeline.Sdk.Settings;

/// <summary>
/// The type of a setting that is either one number for everything, or a number for each of several names, such as
/// <c>14</c> or <c>{ pink: 11, chum: 14 }</c>.
/// </summary>
public sealed class NumberByName
{
    /// <summary>One number for everything. Use it for a setting's default.</summary>
    public NumberByName(double forAll) => ForAll = forAll;

    internal NumberByName(IReadOnlyDictionary<string, double> byName) => ByName = byName;

    /// <summary>The one number, or null if numbers were given by name.</summary>
    public double? ForAll { get; }

    /// <summary>The numbers by name, as they were written. It is empty if one number was given.</summary>
    public IReadOnlyDictionary<string, double> ByName { get; } = new Dictionary<string, double>();
}
