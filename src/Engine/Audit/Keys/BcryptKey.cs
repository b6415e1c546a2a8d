using System.Security.Cryptography;

namespace Pipeline.Engine.Audit.Keys;

/// <summary>A P-256 key whose arithmetic is <see cref="Bcrypt"/>'s. Its PEM and DER forms are .NET's own.</summary>
internal sealed class BcryptKey : ECDsa
{
    private KeyBlob? blob;

    public BcryptKey() => KeySizeValue = Bcrypt.KeyBits;

    private KeyBlob Blob => blob ?? throw new CryptographicException("No key has been made or read.");

    public override void GenerateKey(ECCurve curve)
    {
        if (!P256.IsCurve(curve))
            throw new CryptographicException("Only P-256 keys can be made.");
        blob = Bcrypt.Generate();
    }

    public override void ImportParameters(ECParameters parameters) => blob = KeyBlob.Of(parameters);

    public override ECParameters ExportParameters(bool includePrivateParameters) =>
        Blob.ToParameters(includePrivateParameters);

    public override byte[] SignHash(byte[] hash) => Bcrypt.Sign(Blob, hash);

    public override bool VerifyHash(byte[] hash, byte[] signature)
    {
        var publicKey = KeyBlob.Of(ExportParameters(includePrivateParameters: false));
        return Bcrypt.Verify(publicKey, hash, signature);
    }

    protected override void Dispose(bool disposing)
    {
        CryptographicOperations.ZeroMemory(blob?.Bytes);
        base.Dispose(disposing);
    }
}
