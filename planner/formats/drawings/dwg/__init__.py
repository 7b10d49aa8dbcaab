"""DWG, through ezdwg, by way of DXF."""
