namespace Pipeline.Sdk.Settings;

/// <summary>Checks a setting that names the environment variable in which a secret is kept.</summary>
internal static class VariableName
{
    /// <summary>
    /// Null if the setting is absent or is such a name. Its text is not repeated: it may be the secret.
    /// </summary>
    /// <param name="secret">What the variable is to hold, such as "the URL".</param>
    public static SettingProblem? Problem(string setting, string? name, string secret)
    {
        if (name is null || IsValid(name))
            return null;

        return new SettingProblem(
            setting,
            $"give the name of an environment variable, and put {secret} in that. This file is stored with every run."
        );
    }

    private static bool IsValid(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
}
