"""What does wind cost a hydro system, and what is a pump worth to it?"""
