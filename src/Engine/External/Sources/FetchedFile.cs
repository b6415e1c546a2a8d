using Pipeline.Engine.Manifests;

namespace Pipeline.Engine.External.Sources;

/// <summary>What a source gave.</summary>
/// <param name="Name">What messages and manifests call the source. It holds no secret.</param>
/// <param name="AnsweredBy">The hash of the URL that gave it, after any redirects. Null for a query.</param>
internal sealed record FetchedFile(string Name, byte[] Content, FetchRecord Record, string? AnsweredBy);
