namespace Pipeline.Sdk.Settings;

/// <summary>The settings of a stage that has none.</summary>
public sealed record NoSettings;
