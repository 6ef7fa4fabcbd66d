using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

public sealed class TlsTests : IDisposable
{
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    private readonly ScratchFolder folder = new();
    private readonly X509Certificate2 ours = NewAuthority(), theirs = NewAuthority();

    public void Dispose()
    {
        ours.Dispose();
        theirs.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Only_a_client_that_the_authority_signed_is_served_and_only_with_what_the_workers_offer()
    {
        string[] worker = Options(ours, ours, [ServerUse, ClientUse]), client = Options(ours, ours, [ClientUse]);
        using var first = Server.Worker([.. worker, "--subsystem", "First"]);
        using var joined = Server.Worker([.. worker, "--join", first.Address, "--subsystem", "Second"]);
        joined.AwaitReady();
        string[] solve = ["solve", Alcc.Example("sellar.alc"), "--json", "--cluster", first.Address];

        string[][] strangers = [[], Options(theirs, ours, [ClientUse]), Options(ours, ours, [ClientUse], isExpired: true), Options(ours, theirs, [ClientUse])];
        Assert.All(strangers, stranger => Assert.Contains("ALC0802", Alcc.Run([.. solve, .. stranger]).Ending(1).Error));
        Assert.DoesNotContain("solving", first.Printed);
        Assert.Equal("optimal", Alcc.Run([.. solve, .. client]).Ending(0).Status);

        string refusal = Alcc.Run(["solve", Alcc.Example("analyses/sellar-process.alc"), "--allow-extern", "--cluster", first.Address, .. client]).Ending(1).Error;
        Assert.Contains("ALC0807: no worker can take the subsystem Second", refusal);
        Assert.Contains($"{first.Address} hosts only First", refusal);
        Assert.Contains($"{joined.Address} was started without --allow-extern", refusal);
    }

    [Fact]
    public void A_worker_with_an_unfit_certificate_does_not_start()
    {
        string[] good = Options(ours, ours, [ServerUse, ClientUse]);

        Assert.Contains("not signed by the authority", Refusal(Options(theirs, ours, [ServerUse, ClientUse])));
        Assert.Contains("needs serverAuth", Refusal(Options(ours, ours, [ClientUse])));
        Assert.Contains("lacks clientAuth", Refusal(Options(ours, ours, [ServerUse])));
        Assert.Contains("expired", Refusal(Options(ours, ours, [ServerUse, ClientUse], isExpired: true)));
        Assert.Contains("not the private key", Refusal([.. good[..2], .. Options(ours, ours, [ClientUse])[2..]]));
        Assert.Contains("holds no certificate", Refusal([.. good[..5], good[3]]));

        static string Refusal(string[] options) => Alcc.Run(["worker", "--listen", Server.FreeAddress(), .. options], interrupted: true).Ending(1).Error;
    }

    private static X509Certificate2 NewAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
    }

    private string[] Options(X509Certificate2 signer, X509Certificate2 trusted, string[] uses, bool isExpired = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256);
        var oids = new OidCollection();
        Array.ForEach(uses, use => oids.Add(new Oid(use)));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(oids, false));
        var name = Guid.NewGuid();
        using var certificate = request.Create(signer, DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(isExpired ? -1 : 1), name.ToByteArray());
        return
        [
            "--tls-cert", folder.Write($"{name}.pem", certificate.ExportCertificatePem()),
            "--tls-key", folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca", folder.Write($"{name}.ca", trusted.ExportCertificatePem()),
        ];
    }
}
