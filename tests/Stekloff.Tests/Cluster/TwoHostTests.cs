using System.Text.Json.Nodes;

namespace Stekloff.Tests.Cluster;

/// <summary>Two network namespaces with a cable between them, and no route to anything else. Needs root.</summary>
[Trait("Suite", "hosts")]
public class TwoHostTests : Workspace
{
    [Fact]
    public void RanksOnTwoHostsTalkOverTcp()
    {
        string prefix = $"stekloff-{Environment.ProcessId}-";
        DirectoryInfo tools = Directory.CreateTempSubdirectory("stekloff");
        try
        {
            Succeed(
                "sh",
                "-ec",
                """
                ip netns add "${0}1"; ip netns add "${0}2"
                ip link add cable netns "${0}1" type veth peer name cable netns "${0}2"
                for host in 1 2; do
                    ip -n "$0$host" address add "10.0.0.$host/24" dev cable
                    ip -n "$0$host" link set cable up
                    ip -n "$0$host" link set lo up
                done
                """,
                prefix
            );

            // It stands in for ssh. Open MPI splits its path at spaces, so it cannot lie in the usual folder.
            string login = Path.Combine(tools.FullName, "login");
            File.WriteAllText(
                login,
                $$"""
                host=${1##*.}; shift
                exec ip netns exec "{{prefix}}$host" unshare --uts sh -c "hostname host$host; $*"
                """
            );
            JsonObject definition = Scattering("l-shape", "4+4i", 32, "method.name=local");
            Complex[] alone = Solve(definition).Values;
            Succeed(
                "sh",
                login,
                "10.0.0.1",
                $"mpiexec --mca plm_rsh_agent 'sh {login}' --host 10.0.0.1:1,10.0.0.2:2 --bind-to none -n 3 "
                    + $"'{Program}' solve case.json --output out"
            );

            LastResult().AssertNear(alone, 1e-9);
            double crossed = (double)
                JsonNode.Parse(
                    Succeed("ip", "-n", $"{prefix}1", "-json", "-statistics", "link", "show", "cable").Output
                )![0]!["stats64"]!["tx"]!["bytes"]!;
            Assert.True(
                crossed > (double)LastResult().Json["sentBytesPerRank"]![0]! && crossed > 1e6,
                $"Only {crossed} bytes crossed the cable."
            );
        }
        finally
        {
            Run("sh", "-c", "ip netns delete \"${0}1\"; ip netns delete \"${0}2\"", prefix);
            tools.Delete(recursive: true);
        }
    }
}
