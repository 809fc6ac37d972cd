"""The live page of `symtruss view`: a thin layer over the public functions.

server      the routes, and who may ask
source      the family's file, as it is saved
question    what the page asks, as arguments for those functions
job         one derivation, in a process that a newer one can end
worker      that process
page/       what the browser runs, as it is written
"""
