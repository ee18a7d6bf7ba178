// Two-patch Lotka-Volterra with r = 2 and d = fx = fy = 1, for pairs (Dx, Dy), by Boost.odeint's Fehlberg 7(8).
// The state has a fixed size and the equations are inlined, so nothing is allocated and nothing is called indirectly.
#include <boost/numeric/odeint.hpp>
#include <cstdlib>

#include "driver.hpp"

using State = std::array<double, 4>;

int main(int argc, char **argv) {
  namespace odeint = boost::numeric::odeint;
  if (argc != 4) return 2;
  const double end = std::atof(argv[1]), tolerance = std::atof(argv[2]);
  constexpr double r = 2, d = 1, fx = 1, fy = 1;

  return drive(argv[3], [=](double Dx, double Dy) {
    const auto rates = [=](const State &state, State &rate, double) {
      const auto [x1, y1, x2, y2] = state;
      rate = {x1 * (r - y1) + Dx * (x2 - x1), y1 * (x1 - d) + Dy * (y2 - y1),
              x2 * (r - fx - y2) + Dx * (x1 - x2), y2 * (x2 - d - fy) + Dy * (y1 - y2)};
    };
    State state = {1, 1, 1, 1};
    const auto stepper = odeint::make_controlled<odeint::runge_kutta_fehlberg78<State>>(tolerance, tolerance);
    odeint::integrate_adaptive(stepper, rates, state, 0.0, end, 0.1);
    return state;
  });
}
