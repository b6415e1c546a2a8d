namespace Pipeline.Sdk.Settings;

/// <summary>
/// Gives a setting, a column or an enum's value the name that users see. Use it only where the member's own name in
/// snake case will not do, as for <c>q2.5</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
public sealed class NamedAttribute(string name) : Attribute
{
    /// <summary>The name that users see and write.</summary>
    public string Name => name;
}
