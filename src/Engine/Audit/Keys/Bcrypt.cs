using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Pipeline.Engine.Audit.Keys;

/// <summary>
/// ECDSA on P-256 by bcrypt.dll, the system's own library. A key is passed as that library's BCRYPT_ECCKEY_BLOB.
/// </summary>
internal static class Bcrypt
{
    public const int KeyBits = 256;

    private const string Library = "bcrypt.dll";
    private const string PublicBlob = "ECCPUBLICBLOB";
    private const string PrivateBlob = "ECCPRIVATEBLOB";

    /// <summary>A signature is two numbers of 32 bytes.</summary>
    private const int SignatureBytes = 64;

    private const int Success = 0;

    /// <summary>This is opened once, and closed by the end of the process.</summary>
    private static readonly Lazy<nint> Algorithm = new(OpenAlgorithm);

    public static KeyBlob Generate()
    {
        Require(BCryptGenerateKeyPair(Algorithm.Value, out var key, KeyBits, flags: 0));
        try
        {
            Require(BCryptFinalizeKeyPair(key, flags: 0));
            var blob = new byte[KeyBlob.PrivateLength];
            Require(BCryptExportKey(key, wrappingKey: 0, PrivateBlob, blob, blob.Length, out _, flags: 0));
            return new KeyBlob(blob);
        }
        finally
        {
            _ = BCryptDestroyKey(key);
        }
    }

    public static byte[] Sign(KeyBlob blob, byte[] hash)
    {
        var signature = new byte[SignatureBytes];
        Require(
            WithKey(blob, key =>
                BCryptSignHash(key, padding: 0, hash, hash.Length, signature, signature.Length, out _, flags: 0)
            )
        );
        return signature;
    }

    public static bool Verify(KeyBlob blob, byte[] hash, byte[] signature)
    {
        var status = WithKey(blob, key =>
            BCryptVerifySignature(key, padding: 0, hash, hash.Length, signature, signature.Length, flags: 0)
        );
        return status == Success;
    }

    private static nint OpenAlgorithm()
    {
        Require(BCryptOpenAlgorithmProvider(out var algorithm, "ECDSA_P256", provider: 0, flags: 0));
        return algorithm;
    }

    /// <summary>Makes one call with a key, and gives its status.</summary>
    private static int WithKey(KeyBlob blob, Func<nint, int> call)
    {
        var type = blob.IsPrivate ? PrivateBlob : PublicBlob;
        var bytes = blob.Bytes;
        Require(BCryptImportKeyPair(Algorithm.Value, wrappingKey: 0, type, out var key, bytes, bytes.Length, flags: 0));
        try
        {
            return call(key);
        }
        finally
        {
            _ = BCryptDestroyKey(key);
        }
    }

    private static void Require(int status)
    {
        if (status != Success)
            throw new CryptographicException(status);
    }

    [DllImport(Library, CharSet = CharSet.Unicode), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptOpenAlgorithmProvider(out nint algorithm, string name, nint provider, int flags);

    [DllImport(Library), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptGenerateKeyPair(nint algorithm, out nint key, int bits, int flags);

    [DllImport(Library), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptFinalizeKeyPair(nint key, int flags);

    [DllImport(Library, CharSet = CharSet.Unicode), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptExportKey(
        nint key,
        nint wrappingKey,
        string type,
        [Out] byte[] blob,
        int blobLength,
        out int written,
        int flags
    );

    [DllImport(Library, CharSet = CharSet.Unicode), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptImportKeyPair(
        nint algorithm,
        nint wrappingKey,
        string type,
        out nint key,
        byte[] blob,
        int blobLength,
        int flags
    );

    [DllImport(Library), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptSignHash(
        nint key,
        nint padding,
        byte[] hash,
        int hashLength,
        [Out] byte[] signature,
        int signatureLength,
        out int written,
        int flags
    );

    [DllImport(Library), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptVerifySignature(
        nint key,
        nint padding,
        byte[] hash,
        int hashLength,
        byte[] signature,
        int signatureLength,
        int flags
    );

    [DllImport(Library), DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int BCryptDestroyKey(nint key);
}
