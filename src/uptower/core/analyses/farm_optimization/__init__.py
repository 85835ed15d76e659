"""The search for a farm's cheapest policy: `space` holds the choices, `race` weighs them."""
