using System.Security.Cryptography;
using Pipeline.Engine.Audit.Keys;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Audit;

/// <summary>Whether one key vouches for a run.</summary>
/// <param name="Fault">Why the key's signature does not hold. Null if it does.</param>
internal sealed record SignatureCheck(string Fingerprint, Problem? Fault);

/// <summary>
/// Signs runs and checks their signatures. A signature is ECDSA P-256 with SHA-256 over the manifest's bytes, in DER,
/// which is what <c>openssl dgst</c> reads. Each key's signature has a file of its own in the run's folder.
/// </summary>
internal static class Signatures
{
    public const string PasswordVariable = "PIPELINE_KEY_PASSWORD";

    /// <summary>How many hexadecimal digits of the key's fingerprint a signature's file is named with.</summary>
    private const int KeyIdLength = 16;

    private const DSASignatureFormat Der = DSASignatureFormat.Rfc3279DerSequence;

    /// <summary>Whether a file's name has the form <c>manifest.KEY_ID.sig</c>.</summary>
    public static bool IsSignature(string name)
    {
        if (name.Split('.') is not ["manifest", var keyId, "sig"])
            return false;
        return keyId.Length == KeyIdLength && keyId.All(char.IsAsciiHexDigitLower);
    }

    public static IEnumerable<string> Files(Store store, string runId) =>
        Directory
            .EnumerateFiles(store.RunFolder(runId), "*.sig")
            .Where(path => IsSignature(Path.GetFileName(path)))
            .Order(StringComparer.Ordinal);

    /// <summary>Writes a new pair of keys, and gives their fingerprint.</summary>
    public static string Generate(string privatePath, string publicPath, string? password)
    {
        RefuseToOverwrite(privatePath);
        RefuseToOverwrite(publicPath);

        using var key = P256.Generate();
        KeyFiles.WritePrivate(key, privatePath, password);
        KeyFiles.WritePublic(key, publicPath);
        return Fingerprint(key);
    }

    /// <summary>Signs a run that has ended and is intact, and gives the signature's path.</summary>
    public static string Sign(Store store, string runId, string keyPath, string? password)
    {
        using var key = KeyFiles.ReadPrivate(keyPath, password);
        var manifest = VerifiedManifestBytes(store, runId);
        var path = PathOf(store, runId, key);

        using var writer = new StoreWriter(store, DateTimeOffset.UtcNow);
        writer.Place(path, key.SignData(manifest, HashAlgorithmName.SHA256, Der), flush: true);
        return path;
    }

    public static SignatureCheck Check(Store store, string runId, string keyPath, string? password)
    {
        using var key = KeyFiles.Read(keyPath, password);
        return new SignatureCheck(Fingerprint(key), FaultOf(store, runId, key));
    }

    private static void RefuseToOverwrite(string path)
    {
        if (Path.Exists(path))
        {
            throw new PipelineException(
                path,
                "this exists already, and a key is never overwritten. Choose another name with --out."
            );
        }
    }

    /// <summary>The manifest is read before and after the run is verified, so what is signed was verified.</summary>
    private static byte[] VerifiedManifestBytes(Store store, string runId)
    {
        var before = Disk.ReadBytes(store.ManifestPath(runId));
        Verifier.Intact(store, runId);
        var after = Disk.ReadBytes(store.ManifestPath(runId));
        if (!before.AsSpan().SequenceEqual(after))
        {
            throw new PipelineException(
                runId,
                "its manifest changed while it was checked. Try again.",
                ExitCode.CheckFailed
            );
        }

        return before;
    }

    private static Problem? FaultOf(Store store, string runId, ECDsa key)
    {
        var signaturePath = PathOf(store, runId, key);
        if (!File.Exists(signaturePath))
            return NotSigned(store, runId);
        if (Matches(key, store.ManifestPath(runId), signaturePath))
            return null;

        return new Problem(
            LoadedFile.Show(signaturePath),
            "the signature does not match the manifest, so the run is not the one that was signed. Do not rely on it."
        );
    }

    private static Problem NotSigned(Store store, string runId)
    {
        var others = Files(store, runId).Count();
        var remedy =
            others > 0
                ? $"It has {Words.Count(others, "signature")} by other keys, so check that you have the right one."
                : "Ask for a signed copy.";
        return new Problem(LoadedFile.Show(store.RunFolder(runId)), $"this key has not signed the run. {remedy}");
    }

    private static bool Matches(ECDsa key, string manifestPath, string signaturePath)
    {
        if (!File.Exists(manifestPath))
            return false;

        var manifest = Disk.ReadBytes(manifestPath);
        var signature = Disk.ReadBytes(signaturePath);
        return key.VerifyData(manifest, signature, HashAlgorithmName.SHA256, Der);
    }

    private static string Fingerprint(ECDsa key) => Hashes.Of(key.ExportSubjectPublicKeyInfo());

    private static string PathOf(Store store, string runId, ECDsa key)
    {
        var keyId = Fingerprint(key)[..KeyIdLength];
        return Path.Combine(store.RunFolder(runId), $"manifest.{keyId}.sig");
    }
}
