namespace Pipeline.Engine.Manifests;

/// <summary>The identity of the program, or of a plugin.</summary>
/// <param name="Hash">Covers the assembly and all that it uses, other than .NET itself.</param>
internal sealed record CodeRecord(string Name, string Version, string Hash, IReadOnlyList<AssemblyRecord> Assemblies);

/// <summary>One of the assemblies that make up the program or a plugin.</summary>
internal sealed record AssemblyRecord(string Name, string Version, string Sha256);

/// <summary>What the code ran on. None of it should change a result.</summary>
internal sealed record MachineRecord(string Runtime, string Os, string Architecture, int Threads);
