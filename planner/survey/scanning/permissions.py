"""Windows and macOS take the networks nearby for a location, and show them only to programs that may know it."""

ON_WINDOWS = (
    "Windows shows the networks nearby only to programs that may know your location. In Settings > Privacy & security "
    "> Location, turn on “Location services” and “Let desktop apps access your location”. Planner never asks where "
    "you are"
)
ON_MACOS = (
    "macOS shows the names and addresses of the networks nearby only to programs that may know your location. In "
    "System Settings > Privacy & Security > Location Services, turn on Planner, or Python if you started Planner from "
    "a terminal. Planner keeps nothing of where you are"
)
HIDDEN_FROM_PROFILER = (
    "this version of macOS hides the networks' names from system_profiler, whatever is allowed. Scan with the Planner "
    "application from the download, which asks CoreWLAN instead, and allow it Location Services when macOS asks"
)
SETTINGS_PAGES = {
    ON_WINDOWS: "ms-settings:privacy-location",
    ON_MACOS: "x-apple.systempreferences:com.apple.preference.security?Privacy_LocationServices",
}
