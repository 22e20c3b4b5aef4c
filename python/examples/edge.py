"""From nothing to a plot of Φ(z) and a fitted Yang-Lee edge Z₀. It writes phi.png."""

import matplotlib.pyplot as plt
import numpy as np

import yanglee

angles = np.radians([0, 45, 90, 120])
radii = np.geomspace(0.3, 0.01, 12)
z = 2.4295 + np.outer(np.exp(1j * angles), radii)  # one row for each ray

result = yanglee.sweep(z=z, tau=0.15, digits=11)
fit = yanglee.fit(result)
print(f"Z0 = {fit.z0:.10f} ± {fit.z0_error:.0e}")

for angle, phi in zip(angles, result.phi, strict=True):
    plt.plot(radii, phi.real, "o-", label=f"{np.degrees(angle):.0f}°")
plt.xlabel("|z − 2.4295|")
plt.ylabel("Re Φ")
plt.title(f"Z₀ = {fit.z0:.7f}")
plt.legend()
plt.savefig("phi.png")
