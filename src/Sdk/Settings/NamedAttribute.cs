namespace Pipeline.Sdk.Settings;

/// <summary>The name that users see for a setting, column or choice, where it is not the member's name in snake case.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
public sealed class NamedAttribute(string name) : Attribute
{
    public string Name => name;
}
