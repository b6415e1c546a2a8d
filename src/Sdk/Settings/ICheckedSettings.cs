namespace Pipeline.Sdk.Settings;

/// <summary>Settings with rules that span several values. They are checked when the pipeline is read.</summary>
public interface ICheckedSettings
{
    /// <summary>Each broken rule, with its remedy.</summary>
    IEnumerable<SettingProblem> Check();
}

/// <param name="Setting">The setting at fault as users write it, with dots for nested ones. Null for the whole record.</param>
public sealed record SettingProblem(string? Setting, string Message);
