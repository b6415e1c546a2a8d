using System.Security.Cryptography;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Audit;

/// <summary>ECDSA P-256 with SHA-256 over the manifest's bytes, in DER, which is what <c>openssl dgst</c> reads. Each key's signature has a file of its own.</summary>
internal static class Signatures
{
    public const string PasswordVariable = "PIPELINE_KEY_PASSWORD";

    private const int MostKeyBytes = 100_000;
    private const DSASignatureFormat Der = DSASignatureFormat.Rfc3279DerSequence;

    public static bool IsSignature(string name) =>
        name.Split('.') is ["manifest", { Length: 16 } id, "sig"] && id.All(char.IsAsciiHexDigitLower);

    public static IEnumerable<string> Files(Store store, string runId) =>
        Directory
            .EnumerateFiles(store.RunFolder(runId), "*.sig")
            .Where(path => IsSignature(Path.GetFileName(path)))
            .Order(StringComparer.Ordinal);

    /// <summary>Writes a new pair of keys, and gives their fingerprint.</summary>
    public static string Generate(string privatePath, string publicPath, string? password)
    {
        foreach (var path in new[] { privatePath, publicPath }.Where(Path.Exists))
            throw new PipelineException(
                path,
                "this exists already, and a key is never overwritten. Choose another name with --out."
            );

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(privatePath))!);
        using (var secret = new StreamWriter(privatePath, options))
        {
            secret.Write(
                (
                    string.IsNullOrEmpty(password)
                        ? key.ExportPkcs8PrivateKeyPem()
                        : key.ExportEncryptedPkcs8PrivateKeyPem(
                            password,
                            new PbeParameters(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 600_000)
                        )
                ) + "\n"
            );
        }

        File.WriteAllText(publicPath, key.ExportSubjectPublicKeyInfoPem() + "\n");
        return Fingerprint(key);
    }

    /// <summary>Signs a run that has ended and is intact, and gives the signature's path.</summary>
    public static string Sign(Store store, string runId, string keyPath, string? password)
    {
        using var key = Load(keyPath, password, mustSign: true);
        var manifest = File.ReadAllBytes(store.ManifestPath(runId));
        Verifier.Intact(store, runId);
        if (!manifest.AsSpan().SequenceEqual(File.ReadAllBytes(store.ManifestPath(runId))))
            throw new PipelineException(
                runId,
                "its manifest changed while it was checked. Try again.",
                ExitCode.CheckFailed
            );

        using var writer = new StoreWriter(store, DateTimeOffset.UtcNow);
        writer.Place(PathOf(store, runId, key), key.SignData(manifest, HashAlgorithmName.SHA256, Der), flush: true);
        return PathOf(store, runId, key);
    }

    /// <summary>The key's fingerprint, and why its signature does not hold, if it does not.</summary>
    public static (string Fingerprint, Problem? Fault) Check(
        Store store,
        string runId,
        string keyPath,
        string? password
    )
    {
        using var key = Load(keyPath, password, mustSign: false);
        var path = PathOf(store, runId, key);
        var others = Files(store, runId).Count();
        var fault =
            !File.Exists(path)
                ? $"this key has not signed the run. {(others > 0 ? $"It has {Words.Count(others, "signature")} by other keys, so check that you have the right one." : "Ask for a signed copy.")}"
            : File.Exists(store.ManifestPath(runId))
            && key.VerifyData(
                File.ReadAllBytes(store.ManifestPath(runId)),
                File.ReadAllBytes(path),
                HashAlgorithmName.SHA256,
                Der
            )
                ? null
            : "the signature does not match the manifest, so the run is not the one that was signed. Do not rely on it.";
        return (
            Fingerprint(key),
            fault is null
                ? null
                : new Problem(LoadedFile.Show(File.Exists(path) ? path : store.RunFolder(runId)), fault)
        );
    }

    private static string Fingerprint(ECDsa key) => Hashes.Of(key.ExportSubjectPublicKeyInfo());

    private static string PathOf(Store store, string runId, ECDsa key) =>
        Path.Combine(store.RunFolder(runId), $"manifest.{Fingerprint(key)[..16]}.sig");

    private static ECDsa Load(string path, string? password, bool mustSign)
    {
        var pem = TextDecoding.Decode(LoadedFile.Named(path, MostKeyBytes).Content)?.Text ?? "";
        var isLocked = pem.Contains("ENCRYPTED PRIVATE KEY", StringComparison.Ordinal);
        if (mustSign && !pem.Contains("PRIVATE KEY", StringComparison.Ordinal))
            throw new PipelineException(
                path,
                "this is no private key. Sign with the file that 'pipeline keygen' told you to keep secret."
            );

        var key = ECDsa.Create();
        try
        {
            if (isLocked)
                key.ImportFromEncryptedPem(pem, password ?? "");
            else
                key.ImportFromPem(pem);
            return key.ExportParameters(false).Curve.Oid?.Value == ECCurve.NamedCurves.nistP256.Oid.Value
                ? key
                : throw new CryptographicException();
        }
        catch (Exception fault)
            when (fault is CryptographicException or ArgumentException or PlatformNotSupportedException)
        {
            key.Dispose();
            throw new PipelineException(
                path,
                isLocked
                    ? $"this key has a password. Put the right one in {PasswordVariable}."
                    : "this is not an ECDSA P-256 key in PEM form. Make one with 'pipeline keygen'."
            );
        }
    }
}
