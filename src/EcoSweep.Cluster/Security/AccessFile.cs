using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Files;

namespace EcoSweep.Cluster.Security;

/// <summary>
/// Where a cluster's coordinators listen, and the one certificate and key that all its nodes hold. A peer is trusted if it proves
/// that it has this very certificate's key; no authority, host name or clock has a say.
/// </summary>
internal sealed class AccessFile
{
    private const int Format = 1;
    private const int MostBytes = 64 << 10;

    private readonly string _certificatePem;
    private readonly string _keyPem;

    private AccessFile(IReadOnlyList<Endpoint> coordinators, string certificatePem, string keyPem)
    {
        (Coordinators, _certificatePem, _keyPem) = (coordinators, certificatePem, keyPem);
        var certificate = X509Certificate2.CreateFromPem(certificatePem, keyPem);

        // TLS on Windows cannot use a key that exists only in memory.
        Certificate = OperatingSystem.IsWindows()
            ? X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null)
            : certificate;
    }

    public IReadOnlyList<Endpoint> Coordinators { get; }

    public X509Certificate2 Certificate { get; }

    public bool HasStandbys => Coordinators.Count > 1;

    public static AccessFile Create(IReadOnlyList<Endpoint> coordinators)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=ecosweep", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(
            [new Oid("1.3.6.1.5.5.7.3.1", "server"), new Oid("1.3.6.1.5.5.7.3.2", "client")], critical: false));
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-1), DateTimeOffset.UtcNow.AddYears(20));
        return new AccessFile(coordinators, certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>No message repeats any of the file, which is a secret.</summary>
    public static AccessFile Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                $"There is no access file {path}. `ecosweep run --listen` writes access.json into its results folder; "
                + "to start workers first, make one with `ecosweep access`.");
        }

        try
        {
            var json = JsonElement.Parse(new FileInfo(path).Length <= MostBytes ? File.ReadAllText(path) : "");
            string Text(string key) => json.GetProperty(key).GetString()!;
            if (json.GetProperty("format").GetInt32() != Format)
            {
                throw new BadInputException($"The access file {path} is from a later release. Update ecosweep.");
            }

            var coordinators = json.GetProperty("coordinators").EnumerateArray()
                .Select(item => Endpoint.Parse(item.GetString() ?? "")).ToList();
            return coordinators.Count > 0
                ? new AccessFile(coordinators, Text("certificate"), Text("key"))
                : throw new FormatException();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The access file {path} cannot be read: {error.Message}");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"{path} is not an access file, or its credentials are missing or damaged. Copy the coordinator's file again.");
        }
    }

    public AccessFile MovedTo(Endpoint coordinator) => new([coordinator], _certificatePem, _keyPem);

    public bool Trusts(X509Certificate? peer) =>
        peer is not null && peer.GetRawCertData().AsSpan().SequenceEqual(Certificate.RawData);

    public void Save(string path)
    {
        var json = new JsonObject
        {
            ["format"] = Format,
            ["coordinators"] = new JsonArray([.. Coordinators.Select(coordinator => JsonValue.Create(coordinator.ToString()))]),
            ["certificate"] = _certificatePem,
            ["key"] = _keyPem,
        };
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            AtomicFile.Replace(
                path, json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n", ownerOnly: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The access file {path} cannot be written: {error.Message}");
        }
    }
}
