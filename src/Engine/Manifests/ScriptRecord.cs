using System.Text.Json.Serialization;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Manifests;

/// <summary>What a manifest records of a stage that runs a user's script.</summary>
/// <param name="Interpreter">Its version, which is part of the cache key. Null for a program that needs none.</param>
/// <param name="Packages">The version of each R or Python package that the script had loaded, by name.</param>
/// <param name="Log">Null if the script never started.</param>
internal sealed record ScriptRecord(string? Interpreter, IReadOnlyDictionary<string, string> Packages, LogRecord? Log)
{
    /// <summary>Such as "coda 0.19-4, rjags 4-13". Unlike <see cref="Words.List"/>, this leaves none out.</summary>
    [JsonIgnore]
    public string PackageList => string.Join(", ", Packages.Select(package => $"{package.Key} {package.Value}"));
}

/// <summary>All that a script printed.</summary>
/// <param name="Path">Its file, relative to the run's folder.</param>
internal sealed record LogRecord(string Path, string Sha256);
