import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { newFolder } from "../support/clean-up.js";

function buildImage(tag, gather, ...steps) {
  const cwd = newFolder();
  execFileSync("sh", ["-ec", gather], { cwd });
  writeFileSync(join(cwd, "Dockerfile"), [`FROM ${process.env.NODE_IMAGE}`, ...steps].join("\n"));
  execFileSync("docker", ["build", "--quiet", "--tag", tag, "."], { cwd, stdio: "pipe" });
  return tag;
}

/** Packs the installed libbsd0 as a repository of one package. */
const PACK_LIBBSD = `
  mkdir -p package/DEBIAN package/usr/lib mirror
  cp "$(dpkg -L libbsd0 | grep 'libbsd.so.0$')" package/usr/lib
  dpkg -s libbsd0 | grep -E '^(Package|Version|Architecture|Maintainer|Description):' > package/DEBIAN/control
  dpkg-deb --build package mirror/libbsd0.deb
  cd mirror
  { cat ../package/DEBIAN/control; echo "Filename: ./libbsd0.deb"; echo "Size: $(wc -c < libbsd0.deb)"
    echo "SHA256: $(sha256sum < libbsd0.deb | cut -c -64)"; } > Packages`;

/**
 * Where nothing can be pulled, as NODE_IMAGE tells, this machine's own packages stand in for the published Prometheus
 * and for Debian's mirror. Returns the compose file's variables for that.
 */
export function standInImages() {
  if (!process.env.NODE_IMAGE) return {};
  return {
    PROMETHEUS_IMAGE: buildImage(
      "roundsman-test/prometheus",
      'cp "$(command -v prometheus)" .',
      "COPY prometheus /usr/local/bin/",
      'CMD ["prometheus", "--config.file=/etc/prometheus/prometheus.yml"]',
    ),
    NODE_IMAGE: buildImage(
      "roundsman-test/node",
      PACK_LIBBSD,
      "COPY mirror /mirror",
      "RUN echo 'deb [trusted=yes] file:/mirror ./' > /etc/apt/sources.list",
    ),
  };
}
