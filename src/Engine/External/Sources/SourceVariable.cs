namespace Pipeline.Engine.External.Sources;

/// <summary>Reads the environment variable that one of a source's settings names.</summary>
internal static class SourceVariable
{
    /// <summary>Null if it is not set.</summary>
    public static string? Find(string name)
    {
        var value = Environment.GetEnvironmentVariable(name)?.Trim();
        return string.IsNullOrEmpty(value) ? null : value;
    }

    /// <param name="secret">What the variable should hold, such as "the token".</param>
    /// <exception cref="SourceException">It is not set.</exception>
    public static string Require(string name, string secret) =>
        Find(name)
        ?? throw SourceException.BadInput(
            $"the environment variable {name} is not set. Put {secret} in it, for the account that runs Pipeline."
        );
}
