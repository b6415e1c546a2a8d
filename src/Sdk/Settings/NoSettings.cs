namespace Pipeline.Sdk.Settings;

/// <summary>The type to give as <c>TSettings</c> for a stage that has no settings.</summary>
public sealed record NoSettings;
