using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AlcLang.Runtime.Files;
using Orleans.Connections.Security;

namespace AlcLang.Cluster.Network;

/// <summary>
/// One side of mutual TLS. Whoever the operator's authority has signed belongs to the cluster, and nobody else does.
/// Host names are not compared, since Orleans knows its peers by address alone.
/// </summary>
internal sealed class Certificates
{
    private const string ServerName = "alclang";
    private static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1"), ClientUse = new("1.3.6.1.5.5.7.3.2");

    private readonly string path;
    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authorities;

    private Certificates(string path, X509Certificate2 own, X509Certificate2Collection authorities) => (this.path, this.own, this.authorities) = (path, own, authorities);

    /// <summary>Reads three PEM files.</summary>
    /// <exception cref="ModelException">One is missing, or is not what it should be.</exception>
    public static Certificates Read(string certificate, string key, string authority)
    {
        var chain = ReadCertificates(certificate);
        X509Certificate2 own;
        try
        {
            own = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), TextFile.Read(key).Text);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new ModelException(ClusterErrors.BadCertificate(key, $"this is not the private key of {certificate}, in PEM form and without a password"));
        }

        if (own.Extensions.OfType<X509EnhancedKeyUsageExtension>().Any(uses => uses.EnhancedKeyUsages[ClientUse.Value!] is null))
            throw new ModelException(ClusterErrors.BadCertificate(certificate, "this certificate's extendedKeyUsage lacks clientAuth"));

        // The TLS of Windows cannot use a key that was read from PEM.
        if (OperatingSystem.IsWindows())
            own = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
        return new Certificates(certificate, own, ReadCertificates(authority));
    }

    /// <summary>Makes sure that peers would accept a worker with this certificate, before it says that it is ready.</summary>
    public void RequireFitForWorker()
    {
        using var chain = new X509Chain { ChainPolicy = Trust(ServerUse) };
        if (chain.Build(own))
            return;
        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, status) => all | status.Status);
        throw new ModelException(ClusterErrors.BadCertificate(path, faults switch
        {
            X509ChainStatusFlags.NotValidForUsage => "a worker's certificate needs serverAuth in its extendedKeyUsage",
            X509ChainStatusFlags.NotTimeValid => "this certificate or its authority's has expired, or is not valid yet",
            _ => "this certificate was not signed by the authority of --tls-ca",
        }));
    }

    public void Secure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (_, _, errors) => IsTrusted(errors);
        tls.OnAuthenticateAsServer = (_, server) => ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = Trust(ClientUse);
        tls.OnAuthenticateAsClient = (_, client) => Introduce((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
    }

    /// <summary>The same terms for a connection that is not Orleans' own.</summary>
    public SslClientAuthenticationOptions ClientOptions() => Introduce(new() { RemoteCertificateValidationCallback = (_, _, _, errors) => IsTrusted(errors) });

    private static bool IsTrusted(SslPolicyErrors errors) => errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch;

    private static X509Certificate2Collection ReadCertificates(string path)
    {
        var found = new X509Certificate2Collection();
        try
        {
            found.ImportFromPem(TextFile.Read(path).Text);
        }
        catch (CryptographicException)
        {
            found.Clear();
        }

        return found.Count > 0 ? found : throw new ModelException(ClusterErrors.BadCertificate(path, "this file holds no certificate in PEM form"));
    }

    private SslClientAuthenticationOptions Introduce(SslClientAuthenticationOptions client)
    {
        client.TargetHost = ServerName;
        client.LocalCertificateSelectionCallback = (_, _, _, _, _) => own;
        client.CertificateChainPolicy = Trust(ServerUse);
        return client;
    }

    // The machine's own roots count for nothing, and no certificate makes us fetch anything.
    private X509ChainPolicy Trust(Oid use)
    {
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        policy.CustomTrustStore.AddRange(authorities);
        policy.ApplicationPolicy.Add(use);
        return policy;
    }
}
